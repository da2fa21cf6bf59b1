//go:build unix

package slurm

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// standIn puts a script with the given body on the PATH as sbatch.
func standIn(t *testing.T, body string) {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "sbatch"), []byte("#!/bin/sh\n"+body), 0o777); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir+string(os.PathListSeparator)+os.Getenv("PATH"))
}

// runsTwoTasks is an sbatch that runs tasks 0 and 1 of job 42 at once, and no other.
const runsTwoTasks = `script=$(cat); echo 'Welcome to the cluster'; echo '42;north'
for i in 0 1; do SLURM_ARRAY_JOB_ID=42 SLURM_ARRAY_TASK_ID=$i SLURM_CPUS_PER_TASK=5 sh -c "$script"; done`

func TestAwkwardTextStaysText(t *testing.T) {
	standIn(t, runsTwoTasks)
	for _, text := range []string{
		"a b", "it's", `"q"`, "$(touch made)", "`touch made`", "; touch made #", "x\ntouch made", `back\slash`, "50%j", "*", "~", "-x", "λ",
	} {
		dir := filepath.Join(t.TempDir(), text)
		input := filepath.Join(dir, text+".in")
		if err := os.Mkdir(dir, 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(input, []byte("input"), 0o666); err != nil {
			t.Fatal(err)
		}
		array := Array{
			Name: text, Shards: 3, Dir: dir, Logs: filepath.Join(dir, "logs"), Job: text, Stdin: input, WorkersFromSlurm: true,
			Command: []string{"sh", "-c", `{ printf '%s|' "$@"; cat; } >seen; exit $((3 * SLURM_ARRAY_TASK_ID))`, "sh", text, ""},
		}
		queued := ""
		id, err := array.Submit(t.Context(), true, io.Discard, func(id string) { queued = id })
		if err != nil || id != "42" || queued != id {
			t.Fatalf("%q: job %q, queued as %q, %v", text, id, queued, err)
		}
		seen, _ := os.ReadFile(filepath.Join(dir, "seen"))
		if want := text + "||--workers=5|--shard=1/3|--|" + text + "|input"; string(seen) != want {
			t.Errorf("the command saw %q, want %q", seen, want)
		}
		if _, err := os.Stat(filepath.Join(dir, "made")); err == nil {
			t.Errorf("%q was run as a command", text)
		}
		var codes []int
		for _, outcome := range array.Outcomes(id) {
			codes = append(codes, outcome.Code)
		}
		if want := []int{0, 3, NoExitCode}; !slices.Equal(codes, want) {
			t.Errorf("%q: exit codes %v, want %v", text, codes, want)
		}
	}
}

func TestDirectives(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.Mkdir("a 5%", 0o777); err != nil {
		t.Fatal(err)
	}
	array := Array{Name: "n", Shards: 4, Logs: "a 5%", Options: []string{
		"--qos long", "-A", "math", `--comment=say "hi" #1 \`, "--exclusive",
	}}
	script, err := array.Script()
	want := `#SBATCH --array=0-3
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH "--output=a 5%%/%A_%a.log"
#SBATCH --qos long
#SBATCH -A math
#SBATCH "--comment=say \"hi\" #1 \\"
#SBATCH --exclusive
`
	if err != nil || !strings.Contains(script, want) {
		t.Errorf("got %v and\n%s", err, script)
	}
	for _, option := range []string{"--comment=a\ntouch made", "stray"} {
		array.Options = []string{option}
		if _, err := array.Script(); err == nil {
			t.Errorf("the option %q was taken", option)
		}
	}
}

func TestARefusalIsPassedOn(t *testing.T) {
	standIn(t, "echo 'invalid partition' >&2; exit 1")
	var stderr strings.Builder
	array := Array{Shards: 1, Logs: t.TempDir()}
	_, err := array.Submit(t.Context(), false, &stderr, func(string) { t.Error("the job counts as queued") })
	if err == nil || !strings.Contains(stderr.String(), "invalid partition") {
		t.Errorf("got %v and %q", err, stderr.String())
	}
}

func TestOptionsAreOnTheCommandLineWhereNoVariableOverridesThem(t *testing.T) {
	standIn(t, `printf '%s|' "$@" "$SBATCH_ERROR" "$SBATCH_QOS" >&2; echo 42`)
	t.Setenv("SBATCH_ERROR", "elsewhere")
	t.Setenv("SBATCH_QOS", "low")
	t.Chdir(t.TempDir())
	var seen strings.Builder
	array := Array{Name: "n", Shards: 4, Logs: "logs", Options: []string{"--comment a b", "-A", "math", "--exclusive"}}
	_, err := array.Submit(t.Context(), false, &seen, func(string) {})
	want := "--parsable|--job-name=n|--array=0-3|--requeue|--open-mode=append|--output=logs/%A_%a.log|--comment=a b|-Amath|--exclusive||low|"
	if err != nil || seen.String() != want {
		t.Errorf("sbatch saw %q, %v; want %q", &seen, err, want)
	}
	if got := Overrides(); !slices.Contains(got, "SBATCH_QOS") {
		t.Errorf("the overriding variables are %v", got)
	}
}

func TestAPrintedScriptRunsAndOverwritesOnlyOnce(t *testing.T) {
	dir := t.TempDir()
	array := Array{Shards: 1, Dir: dir, Logs: filepath.Join(dir, "new", "logs"), Command: []string{"echo"}, Job: "j", Overwrite: true}
	script, err := array.Script()
	if err != nil {
		t.Fatal(err)
	}
	for _, restarts := range []string{"", "1"} {
		task := exec.Command("sh", "-c", script)
		task.Env = append(os.Environ(), "SLURM_ARRAY_JOB_ID=7", "SLURM_ARRAY_TASK_ID=0", "SLURM_RESTART_COUNT="+restarts)
		if err := task.Run(); err != nil {
			t.Fatal(err)
		}
	}
	log, _ := os.ReadFile(array.Outcomes("7")[0].Log)
	if want := "--overwrite --shard=0/1 -- j\n--shard=0/1 -- j\n"; string(log) != want {
		t.Errorf("the log is %q, want %q", log, want)
	}
}
