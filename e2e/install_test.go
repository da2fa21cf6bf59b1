package e2e

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// succeed runs a command that must exit with code 0, and returns its standard output.
func succeed(t testing.TB, command *exec.Cmd) string {
	t.Helper()
	got := execute(t, command)
	if got.code != 0 {
		t.Fatalf("%s exited %d\n%s%s", command, got.code, got.stdout, got.stderr)
	}
	return got.stdout
}

func commandIn(dir, program string, args ...string) *exec.Cmd {
	command := exec.Command(program, args...)
	command.Dir = dir
	return command
}

// runsFirstExample runs the README's first example in an empty folder, far from the repository.
func runsFirstExample(t *testing.T, program string) {
	t.Helper()
	dir := t.TempDir()
	succeed(t, commandIn(dir, program, "run", "lecture-hall", "--param", "n=1..10", "--out", "results"))
	db := openDataset(t, filepath.Join(dir, "results"))
	expectRows(t, db, "SELECT count(*) FROM systems WHERE status = 'ok'", "10")
	expectRows(t, db, "SELECT count(*) FROM monomials", "409114") // 0! + 1! + ... + 9!
	succeed(t, commandIn(dir, program, "bench", "--case", "cuww1", "--repeat", "1"))
}

func TestAnArchiveRunsElsewhere(t *testing.T) {
	dist, elsewhere := t.TempDir(), t.TempDir()
	path := strings.TrimSpace(succeed(t, commandIn("..", "go", "run", "./internal/tools/release",
		"-out", dist, "-version", "v9.8.7", "-trimpath=false", runtime.GOOS+"/"+runtime.GOARCH)))
	archive, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	checksums, err := os.ReadFile(filepath.Join(dist, "checksums.txt"))
	if want := fmt.Sprintf("%x  %s\n", sha256.Sum256(archive), filepath.Base(path)); err != nil || string(checksums) != want {
		t.Errorf("checksums.txt holds %q, %v; want %q", checksums, err, want)
	}

	succeed(t, commandIn(elsewhere, "tar", "-xf", path))
	program := filepath.Join(elsewhere, fmt.Sprintf("polyomega_v9.8.7_%s_%s", runtime.GOOS, runtime.GOARCH), "polyomega")
	if got := succeed(t, exec.Command(program, "--version")); !strings.Contains(got, "v9.8.7") {
		t.Errorf("--version printed %q", got)
	}
	runsFirstExample(t, program)
}

func TestAnInstallFromAGitURLRuns(t *testing.T) {
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip("git is not installed")
	}
	// The origin is a new repository with the tree as it is now, so that the test sees uncommitted
	// work, runs in an unpacked source archive too, and still misses whatever .gitignore hides.
	origin, clone, bin := t.TempDir(), t.TempDir(), t.TempDir()
	succeed(t, commandIn(origin, "git", "init", "--bare"))
	git := func(args ...string) string {
		return succeed(t, commandIn(root, "git", append([]string{"--git-dir=" + origin, "--work-tree=" + root,
			"-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"}, args...)...))
	}
	git("add", "--all")
	git("commit", "--no-verify", "--message=Snapshot")
	succeed(t, exec.Command("git", "clone", "file://"+filepath.ToSlash(origin), clone))

	install := commandIn(clone, "go", "install", "-buildvcs=auto", "./cmd/polyomega")
	install.Env = append(os.Environ(), "GOBIN="+bin)
	succeed(t, install)
	if err := os.RemoveAll(clone); err != nil {
		t.Fatal(err)
	}
	program := filepath.Join(bin, "polyomega")
	if got, want := succeed(t, exec.Command(program, "--version")), git("rev-parse", "HEAD")[:12]; !strings.Contains(got, want) {
		t.Errorf("--version printed %q, without the commit %s", got, want)
	}
	runsFirstExample(t, program)
}
