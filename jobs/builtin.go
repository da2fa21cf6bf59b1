package jobs

import (
	"embed"
	"strings"
)

//go:embed builtin/*.star
var builtins embed.FS

// Builtins returns the names of the built-in families, sorted.
func Builtins() (names []string) {
	// The folder is embedded, so reading it cannot fail.
	files, _ := builtins.ReadDir("builtin")
	for _, file := range files {
		names = append(names, strings.TrimSuffix(file.Name(), ".star"))
	}
	return names
}

// Builtin returns the job file of a built-in family, if there is one of that name.
func Builtin(name string) (text string, ok bool) {
	data, err := builtins.ReadFile("builtin/" + name + ".star")
	return string(data), err == nil
}
