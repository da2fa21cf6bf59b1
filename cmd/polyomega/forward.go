package main

import (
	"slices"

	"github.com/spf13/pflag"
)

// sharedRunFlags registers run's flags, but for the named ones, for a command that starts run.
func sharedRunFlags(f *runFlags, except ...string) *pflag.FlagSet {
	all, shared := pflag.NewFlagSet("", pflag.ContinueOnError), pflag.NewFlagSet("", pflag.ContinueOnError)
	f.register(all)
	shared.SortFlags = false
	all.VisitAll(func(flag *pflag.Flag) {
		if !slices.Contains(except, flag.Name) {
			shared.AddFlag(flag)
		}
	})
	return shared
}

// forwarded returns the flags that the user gave, but for the named ones, as arguments again.
func forwarded(flags *pflag.FlagSet, except ...string) (args []string) {
	flags.VisitAll(func(flag *pflag.Flag) {
		if !flag.Changed || slices.Contains(except, flag.Name) {
			return
		}
		values := []string{flag.Value.String()}
		if list, ok := flag.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
		}
		for _, value := range values {
			args = append(args, "--"+flag.Name+"="+value)
		}
	})
	return args
}
