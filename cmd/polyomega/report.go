package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/polyomega/polyomega/internal/tools/report"
)

func newReportCommand() *cobra.Command {
	var out, history string
	command := &cobra.Command{
		Use:   "report DIR",
		Short: "Write an HTML page about a dataset or a benchmark history",
		Long: `Report writes one HTML file that needs no network.

For a dataset it shows what was run, what failed and why, a sortable table of the systems, plots
against the parameters, and the cones of systems in two variables. The dataset may be unfinished.
For a benchmark history it plots each case over time, beside the peers.`,
		Example: `  polyomega report results
  polyomega report results --history history --out lecture-hall.html
  polyomega report history`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("report takes one folder: a dataset or a benchmark history")
			}
			return nil
		},
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: func(cmd *cobra.Command, args []string) error {
			page, err := report.Build(cmd.Context(), args[0], history)
			if err != nil {
				return usageError(err)
			}
			if out == "" {
				out = filepath.Join(args[0], "report.html")
			}
			if err := writeReport(cmd, out, page.HTML); err != nil {
				return fmt.Errorf("cannot write the report; choose another place with --out: %w", err)
			}
			if len(page.Damage) > 0 {
				return fmt.Errorf("the report leaves out what could not be read:\n%w", errors.Join(page.Damage...))
			}
			return nil
		},
	}
	command.Flags().StringVar(&out, "out", "", "write the page to `FILE`, or to standard output for - (default DIR/report.html)")
	command.Flags().StringVar(&history, "history", "", "also show the benchmark history in `DIR`")
	return command
}

// writeReport writes the page and prints its path, unless the page itself goes to standard output.
func writeReport(cmd *cobra.Command, path string, page []byte) error {
	if path == "-" {
		_, err := cmd.OutOrStdout().Write(page)
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	if err := os.WriteFile(path, page, 0o666); err != nil {
		return err
	}
	_, err := fmt.Fprintln(cmd.OutOrStdout(), path)
	return err
}
