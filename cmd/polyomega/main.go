// Polyomega solves linear Diophantine systems, one at a time or a family at once.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// After the first signal, a second one ends the process the hard way.
	context.AfterFunc(ctx, stop)
	os.Exit(execute(ctx, newRootCommand()))
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "polyomega",
		Short: "Exact cones, counts and series for families of linear Diophantine systems",
		Example: `  polyomega run lecture-hall --param n=1..10 --out results
  polyomega solve "2x + 3y <= 12, x >= 1"`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(
		newRunCommand(),
		newSolveCommand(),
		newOmegaCommand(),
		newJobsCommand(),
		newVerifyCommand(),
		newReportCommand(),
		newSubmitCommand(),
		newBenchCommand(),
	)
	return root
}
