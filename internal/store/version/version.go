// Package version names the version of polyomega that is running.
package version

import (
	"runtime/debug"
	"sync"
)

const module = "github.com/polyomega/polyomega"

// release is set by the linker when the archives are built.
var release string

// Current returns the release, or else the version of our module that the Go toolchain recorded, which
// names the commit when the binary was built in a clone. The program may be another's, which imports ours.
var Current = sync.OnceValue(func() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append(info.Deps, &info.Main) {
			if m.Path == module && m.Replace != nil {
				return known(m.Replace.Version)
			} else if m.Path == module {
				return known(m.Version)
			}
		}
	}
	return known("")
})

func known(version string) string {
	if version == "" || version == "(devel)" {
		return "devel"
	}
	return version
}
