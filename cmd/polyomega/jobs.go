package main

import "github.com/spf13/cobra"

func newJobsCommand() *cobra.Command { return &cobra.Command{Use: "jobs"} }
