// Release builds the archives for every platform, and their checksums. It needs only Go:
//
//	go run ./internal/tools/release [-out dist] [-version v1.2.3] [OS/ARCH...]
//
// Run it in the root of the repository.
package main

import (
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

type release struct {
	out, version string
	trimPaths    bool
}

func main() {
	log.SetFlags(0)
	var r release
	flag.StringVar(&r.out, "out", "dist", "the folder for the archives")
	flag.StringVar(&r.version, "version", "", "the version (default: from git describe)")
	flag.BoolVar(&r.trimPaths, "trimpath", true, "keep the builder's paths out of the binaries, which compiles every package anew")
	flag.Parse()
	platforms := flag.Args()
	if len(platforms) == 0 {
		platforms = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}
	}
	if r.version == "" {
		r.version = describe()
	}
	if err := r.write(platforms); err != nil {
		log.Fatalf("release: %v", err)
	}
}

func describe() string {
	output, err := exec.Command("git", "describe", "--tags", "--always", "--dirty").Output()
	if err != nil {
		return "devel" // not a clone, or no git
	}
	return strings.TrimSpace(string(output))
}

func (r release) write(platforms []string) error {
	if err := os.MkdirAll(r.out, 0o777); err != nil {
		return err
	}
	var checksums []byte
	for _, platform := range platforms {
		name, archive, err := r.buildArchive(platform)
		if err != nil {
			return fmt.Errorf("%s: %w", platform, err)
		}
		path := filepath.Join(r.out, name)
		if err := os.WriteFile(path, archive, 0o666); err != nil {
			return err
		}
		checksums = fmt.Appendf(checksums, "%x  %s\n", sha256.Sum256(archive), name)
		fmt.Println(path)
	}
	return os.WriteFile(filepath.Join(r.out, "checksums.txt"), checksums, 0o666)
}

// buildArchive returns the name and content of an archive of one folder, with the binary and the manual.
func (r release) buildArchive(platform string) (name string, archive []byte, err error) {
	goos, goarch, ok := strings.Cut(platform, "/")
	if !ok {
		return "", nil, errors.New("want OS/ARCH, such as linux/amd64")
	}
	staging, err := os.MkdirTemp("", "polyomega-release-")
	if err != nil {
		return "", nil, err
	}
	defer os.RemoveAll(staging)
	name = strings.Join([]string{"polyomega", strings.ReplaceAll(r.version, "/", "-"), goos, goarch}, "_")
	folder := filepath.Join(staging, name)
	if err := copyManual(folder); err != nil {
		return "", nil, err
	}
	build := exec.Command("go", "build", fmt.Sprintf("-trimpath=%t", r.trimPaths),
		"-ldflags=-s -w -X github.com/polyomega/polyomega/internal/store/version.release="+r.version, "-o", folder, "./cmd/polyomega")
	build.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+goos, "GOARCH="+goarch)
	build.Stderr = os.Stderr
	if err := build.Run(); err != nil {
		return "", nil, fmt.Errorf("go build: %w", err)
	}
	if goos == "windows" {
		archive, err = zipped(os.DirFS(staging))
		return name + ".zip", archive, err
	}
	archive, err = tarred(os.DirFS(staging))
	return name + ".tar.gz", archive, err
}

func copyManual(folder string) error {
	if err := os.CopyFS(filepath.Join(folder, "docs"), os.DirFS("docs")); err != nil {
		return fmt.Errorf("copying docs, which is in the root of the repository: %w", err)
	}
	for _, pattern := range []string{"README*", "LICENSE*"} {
		names, _ := filepath.Glob(pattern) // fails only on a bad pattern
		for _, name := range names {
			content, err := os.ReadFile(name)
			if err != nil {
				return err
			}
			if err := os.WriteFile(filepath.Join(folder, name), content, 0o666); err != nil {
				return err
			}
		}
	}
	return nil
}
