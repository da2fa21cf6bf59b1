// Package builtin holds the job files of the built-in families.
package builtin

import (
	"embed"
	"strings"
)

//go:embed *.star
var builtins embed.FS

// Names returns the names of the built-in families, sorted.
func Names() (names []string) {
	// The folder is embedded, so reading it cannot fail.
	files, _ := builtins.ReadDir(".")
	for _, file := range files {
		names = append(names, strings.TrimSuffix(file.Name(), ".star"))
	}
	return names
}

// Text returns the job file of a built-in family, if there is one of that name.
func Text(name string) (text string, ok bool) {
	data, err := builtins.ReadFile(name + ".star")
	return string(data), err == nil
}
