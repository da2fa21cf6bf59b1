package slurm

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"unicode"
)

// sbatch takes an option from its command line, or else from an SBATCH_* variable, and only then
// from an #SBATCH line. So what we submit has each option on the command line too, and the variables
// keep their say over all that nobody asked for.

// option is an option of sbatch: one word, or a name and a value.
type option []string

// parseOptions pairs options with their values. A value may follow its option after "=", after a
// space, or as the next entry.
func parseOptions(entries []string) ([]option, error) {
	var options []option
	for _, entry := range entries {
		if strings.ContainsFunc(entry, unicode.IsControl) {
			return nil, fmt.Errorf("the sbatch option %q holds a line break or another control character", entry)
		}
		name, value, spaced := strings.Cut(entry, " ")
		switch {
		case !strings.HasPrefix(entry, "-"):
			last := &options[len(options)-1] // our own options come first
			if len(*last) > 1 || strings.Contains((*last)[0], "=") {
				return nil, fmt.Errorf("%q is not an sbatch option, which would look like --account=math", entry)
			}
			*last = append(*last, entry)
		case spaced && !strings.Contains(name, "="):
			options = append(options, option{name, value})
		default:
			options = append(options, option{entry})
		}
	}
	return options, nil
}

// directive returns the option as an #SBATCH line.
func (o option) directive() string {
	line := "#SBATCH"
	for _, word := range o {
		line += " " + directiveWord(word)
	}
	return line + "\n"
}

// directiveWord quotes for sbatch, which expands nothing and honours a backslash inside any quotes.
func directiveWord(word string) string {
	if plain(word) {
		return word
	}
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(word) + `"`
}

// argument returns the option as one word, since sbatch would take a stray value for its script.
func (o option) argument() string {
	if strings.HasPrefix(o[0], "--") {
		return strings.Join(o, "=")
	}
	return strings.Join(o, "")
}

// environment returns the variables for sbatch. A task's messages belong in its log, and no option
// says so without also keeping them from a log that the user names, so SBATCH_ERROR is left out.
func environment() []string {
	return slices.DeleteFunc(os.Environ(), func(variable string) bool { return strings.HasPrefix(variable, "SBATCH_ERROR=") })
}

// Overrides returns the names of the variables in the environment that would override the lines of
// a script which the user gives to sbatch.
func Overrides() []string {
	var names []string
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "SBATCH_") {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}
