package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/polyomega/polyomega/internal/num/laurent"
	"github.com/polyomega/polyomega/internal/run/family"
	"github.com/polyomega/polyomega/internal/sum/solver"
)

const defaultSolveTerms = 20

type solveFlags struct {
	screenFlags
	params  []string
	grading string

	cones, count, series, normalForm, quasipolynomial bool

	list, terms     int
	method          solver.Method
	maxIndex        int64
	listing, splits bool // whether --list and --max-index were given
}

func newSolveCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "solve SYSTEM",
		Short: "Answer one system on the screen",
		Long: `Answer one system on the screen.

SYSTEM is typed constraints, a file (- for standard input), or a job whose
--param flags leave one system. Typed variables are non-negative integers unless
declared free. With no question, solve prints the count if it is finite, and
else the series with its first terms.`,
		Example: `  polyomega solve "2x + 3y <= 12, x >= 1"
  polyomega solve "x <= y <= 2x" --grading y --quasipolynomial
  polyomega solve lecture-hall --param n=4 --normal-form --format sage`,
	}
	f := solveFlags{maxIndex: 1000}
	flags := command.Flags()
	flags.SortFlags = false
	flags.BoolVar(&f.count, "count", false, "print the number of solutions")
	flags.BoolVar(&f.series, "series", false, "print the series of the solutions by degree")
	flags.BoolVar(&f.quasipolynomial, "quasipolynomial", false, "print the number of solutions of degree n")
	flags.BoolVar(&f.normalForm, "normal-form", false, "print the multivariate generating function as one fraction")
	flags.BoolVar(&f.cones, "cones", false, "print the signed symbolic cones")
	flags.IntVar(&f.list, "list", 0, "print the first `N` solutions, by degree")
	flags.StringArrayVar(&f.params, "param", nil, "set a parameter of a job, as `NAME=VALUE`; repeatable")
	flags.StringVar(&f.grading, "grading", "", "the degree of a solution, a linear `FORM` (default: the system's own, or the sum of all variables)")
	flags.IntVar(&f.terms, "terms", defaultSolveTerms, "print `N` coefficients with the series")
	flags.Var(choice[solver.Method]{&f.method, solver.MethodNames}, "method", "how to sum over a cone: "+strings.Join(solver.MethodNames, ", "))
	flags.Var((*largeFlag)(&f.maxIndex), "max-index", "with --cones, split those of a larger index; text and json split only when this is given")
	f.register(flags)
	takeFormula(command, "SYSTEM", func(spec string) error {
		f.listing, f.splits = flags.Changed("list"), flags.Changed("max-index")
		if err := cmp.Or(f.screenFlags.check(), f.check()); err != nil {
			return usageError(err)
		}
		return f.compute(command.Context(), func(ctx context.Context, a laurent.Arithmetic) error { return f.solve(ctx, command, a, spec) })
	})
	return command
}

func (f *solveFlags) check() error {
	switch {
	case f.list < 0:
		return errors.New("--list must not be negative")
	case f.terms < 0:
		return errors.New("--terms must not be negative")
	case f.maxIndex < 1:
		return errors.New("--max-index must be at least 1")
	case f.format.IsExpression() && len(f.questions()) > 1:
		return fmt.Errorf("--format %v prints one expression, so it takes one question; ask for several with text or json", f.format)
	}
	return nil
}

// solve prints every answer that it finds, even if another question fails.
func (f *solveFlags) solve(ctx context.Context, command *cobra.Command, a laurent.Arithmetic, spec string) error {
	input, err := family.One(ctx, spec, f.grading, family.Options{Params: f.params, Stdin: command.InOrStdin(), Stderr: command.ErrOrStderr(), Memory: f.machine.Memory})
	if err != nil {
		return usageError(err)
	}
	f.printer(command).Note(input.Notes)
	problem, err := solver.Lift(a.Control, input.System)
	if err != nil {
		return err
	}
	s := &inquiry{Arithmetic: a, flags: f, system: input.System, problem: problem}
	err = s.ask(f.questions())
	if len(s.answers) == 0 {
		return err
	}
	return cmp.Or(f.printer(command).Print(input.System, s.answers...), err)
}
