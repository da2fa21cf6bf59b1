package main

import (
	"context"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/polyomega/polyomega/internal/format/source"
	"github.com/polyomega/polyomega/internal/run/family"
	"github.com/polyomega/polyomega/jobs/builtin"
)

func newJobsCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "jobs [NAME]",
		Short: "List the built-in families, or print one as a template",
		Example: `  polyomega jobs
  polyomega jobs lecture-hall > mine.star`,
		Args: cobra.MaximumNArgs(1),
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return builtin.Names(), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) == 0 {
				return listJobs(command.Context(), command.OutOrStdout())
			}
			text, ok := builtin.Text(args[0])
			if !ok {
				return usageError(fmt.Errorf("there is no built-in family %s%s", source.Quote(args[0]), source.Suggest(args[0], builtin.Names())))
			}
			_, err := io.WriteString(command.OutOrStdout(), text)
			return err
		},
	}
}

func listJobs(ctx context.Context, out io.Writer) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "NAME\tPARAMETERS\tFAMILY")
	for _, name := range builtin.Names() {
		job, err := family.Open(ctx, name, family.Options{})
		if err != nil {
			return err
		}
		job.Close()
		var parameters []string
		for _, column := range job.Columns() {
			parameters = append(parameters, column.Name)
		}
		summary, _, _ := strings.Cut(job.Doc, "\n")
		fmt.Fprintf(table, "%s\t%s\t%s\n", name, strings.Join(parameters, ", "), summary)
	}
	return table.Flush()
}
