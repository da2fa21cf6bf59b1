package main

import "runtime/debug"

// release is set by the linker when the archives are built: -X main.release=v1.2.3.
var release string

// version returns the release, or else the module version that the Go toolchain recorded, which
// names the commit when the binary was built in a clone.
func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}

// commit returns the commit that the binary was built from, with "+dirty" if the tree had changes.
// Where the toolchain recorded none, as under go run, it returns the version.
func commit() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return version()
	}
	revision, dirty := "", ""
	for _, setting := range info.Settings {
		switch {
		case setting.Key == "vcs.revision":
			revision = setting.Value
		case setting.Key == "vcs.modified" && setting.Value == "true":
			dirty = "+dirty"
		}
	}
	if revision == "" {
		return version()
	}
	return revision[:min(len(revision), 12)] + dirty
}
