package main

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"github.com/polyomega/polyomega/internal/tools/verify"
)

const maxEffort = 1 << 40

func newVerifyCommand() *cobra.Command {
	var workers int
	var effort int64
	var strict bool
	command := &cobra.Command{
		Use:   "verify DIR",
		Short: "Check a dataset without trusting the solver",
		Long: `Check a dataset without trusting the solver: its files against their checksums and row
counts, missing systems and shards, every cone's index, every monomial against its parallelepiped,
the signed cones against the stored input at sampled points, and every answer against the others
and against a search of its own.

It names each file or system that is off, and then exits 1. It says how many answers it confirmed, and
why it could not confirm the others.`,
		Example: "  polyomega verify results",
		Args:    cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			dir := args[0]
			if workers < 1 {
				return usageError(fmt.Errorf("--workers must be at least 1, not %d", workers))
			}
			if effort < 0 || effort > maxEffort {
				return usageError(fmt.Errorf("--effort must be between 0 and %d, not %d", int64(maxEffort), effort))
			}
			if info, err := os.Stat(dir); err != nil {
				return usageError(err)
			} else if !info.IsDir() {
				return usageError(fmt.Errorf("%s is not a folder", dir))
			}
			defer tuneRuntime(workers, math.MaxInt64)()
			report, err := verify.Dataset(command.Context(), dir, verify.Options{Workers: min(workers, runtime.GOMAXPROCS(0)), Effort: effort})
			if err != nil {
				return err
			}
			printProblems(command.ErrOrStderr(), report)
			printChecked(command.OutOrStdout(), report)
			if problems := int64(len(report.Problems)) + report.Omitted; problems > 0 {
				return fmt.Errorf("%s: %s", dir, counted(problems, "problem"))
			}
			if confirmed, all := report.Confirmed(); strict && confirmed < all {
				return fmt.Errorf("%s: nothing is wrong, but %s could not be confirmed, and --strict asks for all", dir, counted(all-confirmed, "answer"))
			}
			_, err = fmt.Fprintf(command.OutOrStdout(), "%s: ok\n", dir)
			return err
		},
	}
	command.Flags().IntVar(&workers, "workers", runtime.GOMAXPROCS(0), "the most cores to use")
	command.Flags().BoolVar(&strict, "strict", false, "also exit 1 if some answer could not be confirmed")
	command.Flags().Int64Var(&effort, "effort", 0, "the `STEPS` that one answer may take, of some tens of nanoseconds each (default: by the number of systems)")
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
	fmt.Fprintln(out, "Written by:")
	for _, version := range slices.Sorted(maps.Keys(r.Versions)) {
		line(true, "%s: %s", cmp.Or(version, "the first release"), counted(r.Versions[version], "system"))
	}
	fmt.Fprintln(out, "Checked:")
	line(true, "%s and %s, in %s", counted(r.Cones, "cone"), counted(r.Monomials, "monomial"), counted(r.Systems, "system"))
	line(true, "the checksums and row counts of %s", counted(r.Files, "file"))
	line(r.Samples > 0, "the identity at %s", counted(r.Samples, "point"))

	fmt.Fprintln(out, "Not checked:")
	line(len(r.Problems) > 0, "the other rows of a system with a problem, or of a part with a missing or unreadable file")
	line(true, "that each stored input is the system that the job describes; names, parameters and timings")
	line(r.NotOK > 0, "why %s ended with a status other than ok", counted(r.NotOK, "system"))
	line(r.Options.Emits("cones"), "the identity at points that were not sampled")
	line(r.Unprobed > r.Unseen, "%s at a point of their own: only the cancelling of poles tests them", counted(r.Unprobed-r.Unseen, "cone"))
	line(r.Unseen > 0, "the sign of %s in which no sampled point lies", counted(r.Unseen, "cone"))

	confirmed, all := r.Confirmed()
	fmt.Fprintf(out, "%s of %s confirmed\n", grouped(confirmed), counted(all, "answer"))
	for _, standing := range slices.SortedFunc(maps.Keys(r.Answers), func(a, b verify.Standing) int {
		return cmp.Or(cmp.Compare(slices.Index(r.Options.Emit, a.Question), slices.Index(r.Options.Emit, b.Question)), cmp.Compare(a.Doubt, b.Doubt))
	}) {
		answers := r.Answers[standing]
		line(standing.Doubt == "", "%s: %s confirmed", standing.Question, grouped(answers.Count))
		line(standing.Doubt != "", "%s: %s not confirmed, first in system %d: %s", standing.Question, grouped(answers.Count), answers.First, standing.Doubt)
	}
	line(confirmed < all, "Each answer had --effort %d, and more may confirm more.", r.Effort)
}
