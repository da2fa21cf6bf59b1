package main

import (
	"errors"
	"fmt"
	"io/fs"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"github.com/polyomega/polyomega/internal/format/printer"
	"github.com/polyomega/polyomega/internal/tools/guess"
	"github.com/polyomega/polyomega/internal/work"
)

func newGuessCommand() *cobra.Command {
	var over string
	var format printer.Format
	command := &cobra.Command{
		Use:   "guess DIR",
		Short: "Conjecture a formula in a parameter from a sweep",
		Long: `Conjecture a formula in a parameter from a sweep.

For counts it tries quasi-polynomials, products of factorials, and linear recurrences with
constant or polynomial coefficients. For series it tries products whose factors follow a pattern.
A formula is fitted to the first values, and must then predict all the others, at least three.
With other parameters it guesses for each of their values. It exits 3 if it finds nothing.`,
		Example: `  polyomega run lecture-hall --param n=1..10 --emit series --out hall
  polyomega guess hall`,
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			result, err := guessFrom(command, args[0], over)
			if err != nil {
				return err
			}
			var text strings.Builder
			if format == printer.Text {
				result.Text(&text)
			}
			err = printer.Printer{Format: format, Out: command.OutOrStdout(), Notes: command.ErrOrStderr()}.Print(printer.Section{Text: text.String(), Members: result.JSON()})
			if err == nil && len(result.Guesses) == 0 {
				return &exitError{code: exitNotOK}
			}
			return err
		},
	}
	command.Flags().StringVar(&over, "over", "", "the integer parameter `NAME` to guess over (default: the one with most values)")
	command.Flags().Var(choice[printer.Format]{&format, printer.FormatNames[:printer.JSON+1]}, "format", "text or json")
	return command
}

func guessFrom(command *cobra.Command, dir, over string) (result *guess.Result, err error) {
	pool := work.NewPool(runtime.GOMAXPROCS(0))
	pool.Enter()
	err = work.Protect(func() (err error) {
		result, err = guess.Dataset(work.NewControl(command.Context(), pool, 0), dir, over)
		return err
	})
	if errors.As(err, new(guess.UsageError)) {
		return nil, usageError(fmt.Errorf("%s: %w", dir, err))
	} else if errors.Is(err, fs.ErrNotExist) {
		return nil, usageError(fmt.Errorf("%s is no dataset: %w", dir, err))
	}
	return result, err
}
