package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/polyomega/polyomega/internal/format/source"
)

// takeFormula makes command call run with its one argument, which unlike cobra's may begin with a
// minus sign. That is unambiguous because the only short flag is -h.
func takeFormula(command *cobra.Command, what string, run func(formula string) error) {
	command.DisableFlagParsing = true
	command.RunE = func(_ *cobra.Command, args []string) error {
		flags := command.Flags()
		err := flags.Parse(flagsFirst(flags, args))
		if help, _ := flags.GetBool("help"); help {
			return command.Help()
		}
		switch {
		case err != nil:
		case flags.NArg() == 0:
			err = fmt.Errorf("%s is missing", what)
		case flags.NArg() > 1:
			err = fmt.Errorf("%s is one argument, but there are %d, such as %s; put it in quotes", what, flags.NArg(), source.Quote(flags.Arg(1)))
		default:
			return run(flags.Arg(0))
		}
		return usageError(fmt.Errorf("%w\nSee '%s --help'", err, command.CommandPath()))
	}
}

// flagsFirst returns the flags with their values, then "--", then the other arguments.
func flagsFirst(flags *pflag.FlagSet, args []string) []string {
	var named, plain []string
	for i := 0; i < len(args); i++ {
		name, long := strings.CutPrefix(args[i], "--")
		switch flag := flags.Lookup(name); {
		case args[i] == "--":
			return slices.Concat(named, args[i:i+1], plain, args[i+1:])
		case !long && args[i] != "-h":
			plain = append(plain, args[i])
		case flag == nil || flag.NoOptDefVal != "":
			named = append(named, args[i])
		case i+1 == len(args):
			return append(named, args[i]) // so that the parser misses its value, and does not take "--"
		default:
			named = append(named, args[i], args[i+1])
			i++
		}
	}
	return slices.Concat(named, []string{"--"}, plain)
}
