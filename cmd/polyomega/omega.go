package main

import "github.com/spf13/cobra"

func newOmegaCommand() *cobra.Command { return &cobra.Command{Use: "omega"} }
