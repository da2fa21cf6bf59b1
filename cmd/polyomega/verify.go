package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/polyomega/polyomega/internal/tools/verify"
)

func newVerifyCommand() *cobra.Command {
	var workers int
	command := &cobra.Command{
		Use:   "verify DIR",
		Short: "Check a dataset without trusting the solver",
		Long: `Check a dataset without trusting the solver: its files against their checksums and row
counts, missing systems and shards, every cone's index, every monomial against its parallelepiped,
the signed cones against the stored input at sampled points, and counts and series where they can
be derived again.

It names each file or system that is off, says what it did not check, and exits 1 if anything is off.`,
		Example: "  polyomega verify results",
		Args:    cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			dir := args[0]
			if workers < 1 {
				return usageError(fmt.Errorf("--workers must be at least 1, not %d", workers))
			}
			if info, err := os.Stat(dir); err != nil {
				return usageError(err)
			} else if !info.IsDir() {
				return usageError(fmt.Errorf("%s is not a folder", dir))
			}
			defer tuneRuntime(workers, math.MaxInt64)()
			report, err := verify.Dataset(command.Context(), dir, min(workers, runtime.GOMAXPROCS(0)))
			if err != nil {
				return err
			}
			printProblems(command.ErrOrStderr(), report)
			printChecked(command.OutOrStdout(), report)
			if problems := int64(len(report.Problems)) + report.Omitted; problems > 0 {
				return fmt.Errorf("%s: %s", dir, counted(problems, "problem"))
			}
			_, err = fmt.Fprintf(command.OutOrStdout(), "%s: ok\n", dir)
			return err
		},
	}
	command.Flags().IntVar(&workers, "workers", runtime.GOMAXPROCS(0), "the most cores to use")
	return command
}

func printProblems(out io.Writer, report *verify.Report) {
	for _, problem := range report.Problems {
		fmt.Fprintln(out, problem)
	}
	if report.Omitted > 0 {
		fmt.Fprintf(out, "... and %s more\n", grouped(report.Omitted))
	}
}

// printChecked says what was checked, and what was not.
func printChecked(out io.Writer, r *verify.Report) {
	line := func(applies bool, format string, args ...any) {
		if applies {
			fmt.Fprintf(out, "  "+format+"\n", args...)
		}
	}
	emits := r.Options.Emits
	fmt.Fprintln(out, "Checked:")
	line(true, "%s and %s, in %s", counted(r.Cones, "cone"), counted(r.Monomials, "monomial"), counted(r.Systems, "system"))
	line(true, "the checksums and row counts of %s", counted(r.Files, "file"))
	line(r.Samples > 0, "the identity at %s", counted(r.Samples, "point"))
	line(r.Confirmed > 0, "the count or series of %s, derived again", counted(r.Confirmed, "system"))
	line(r.FirstTerms > 0, "the first terms of %s, by a search for solutions", counted(r.FirstTerms, "system"))

	fmt.Fprintln(out, "Not checked:")
	line(len(r.Problems) > 0, "the other rows of a system with a problem, or of a part with a missing or unreadable file")
	line(true, "that each stored input is the system that the job describes; names, parameters and timings")
	line(r.NotOK > 0, "%s with a status other than ok", counted(r.NotOK, "system"))
	line(emits("cones"), "the identity at points that were not sampled")
	line(r.Unprobed > r.Unseen, "%s at a point of their own: only the cancelling of poles tests them", counted(r.Unprobed-r.Unseen, "cone"))
	line(r.Unseen > 0, "the sign of %s in which no sampled point lies", counted(r.Unseen, "cone"))
	line(!emits("cones"), "the identity and the parallelepipeds, since no cones were emitted")
	line(r.FirstTerms > 0, "the later terms of %s", counted(r.FirstTerms, "system"))
	line(r.Unconfirmed > 0, "the count or series of %s, beyond the agreement of the columns: too large to derive again, or infinite", counted(r.Unconfirmed, "system"))
	line(emits("series"), "the text in the column series, and that each series is in lowest terms")
}
