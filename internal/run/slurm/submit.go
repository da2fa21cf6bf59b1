package slurm

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

// Available returns an error unless sbatch is on the PATH.
func Available() error {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return errors.New("sbatch is not on the PATH: submit from a login node of the cluster, or see the script with --dry-run")
	}
	return nil
}

// sbatch returns the command that hands over the array.
func (a *Array) sbatch(ctx context.Context, mode ...string) (*exec.Cmd, error) {
	script, err := a.Script()
	if err != nil {
		return nil, err
	}
	options, err := a.options()
	if err != nil {
		return nil, err
	}
	command := exec.CommandContext(ctx, "sbatch", mode...)
	for _, o := range options {
		command.Args = append(command.Args, o.argument())
	}
	command.Stdin, command.Env = strings.NewReader(script), environment()
	return command, nil
}

// Try asks Slurm whether it would take the array, and changes nothing. If not, the messages of
// sbatch go to stderr.
func (a *Array) Try(ctx context.Context, stderr io.Writer) error {
	command, err := a.sbatch(ctx, "--test-only")
	if err != nil {
		return err
	}
	if messages, err := command.CombinedOutput(); err != nil {
		stderr.Write(messages)
		return cmp.Or(context.Cause(ctx), a.refusal(err, string(messages)))
	}
	return nil
}

// refusal describes a failure of sbatch, which does not say why it finds an array invalid.
func (a *Array) refusal(err error, messages string) error {
	if strings.Contains(messages, "Invalid job array specification") {
		return fmt.Errorf("sbatch did not take an array of %d tasks; --shards may be at most the MaxArraySize that scontrol show config prints", a.Shards)
	}
	return fmt.Errorf("sbatch did not take the job: %w", err)
}

// Submit hands the array to sbatch and returns its job id. It calls queued as soon as sbatch
// tells that. With wait it returns only when every task has ended; Outcomes then says how.
// Messages of sbatch go to stderr. If ctx ends, the array stays in the queue.
func (a *Array) Submit(ctx context.Context, wait bool, stderr io.Writer, queued func(id string)) (string, error) {
	if err := os.MkdirAll(a.Logs, 0o777); err != nil {
		return "", err
	}
	mode := []string{"--parsable"}
	if wait {
		mode = append(mode, "--wait")
	}
	command, err := a.sbatch(ctx, mode...)
	if err != nil {
		return "", err
	}
	var messages strings.Builder
	command.Stderr = io.MultiWriter(stderr, &messages)
	stdout, err := command.StdoutPipe()
	if err != nil {
		return "", err
	}
	if err := command.Start(); err != nil {
		return "", err
	}
	id := ""
	for lines := bufio.NewScanner(stdout); lines.Scan(); {
		// The line is "ID" or "ID;CLUSTER". Sites wrap sbatch in scripts, which print what they like.
		word, _, _ := strings.Cut(strings.TrimPrefix(lines.Text(), "Submitted batch job "), ";")
		if _, err := strconv.ParseUint(word, 10, 64); err != nil || id != "" {
			fmt.Fprintln(stderr, lines.Text())
			continue
		}
		id = word
		queued(id)
	}
	// Once there is an id, the exit code of sbatch is only the highest of the tasks'.
	switch err := command.Wait(); {
	case id != "":
		return id, context.Cause(ctx)
	case err != nil:
		return "", a.refusal(err, messages.String())
	}
	return "", errors.New("sbatch printed no job id")
}

// KeepStdin saves input beside the logs, as the standard input of every task. Tasks of an earlier
// array keep theirs.
func (a *Array) KeepStdin(input io.Reader) error {
	if err := os.MkdirAll(a.Logs, 0o777); err != nil {
		return err
	}
	file, err := os.CreateTemp(a.Logs, "stdin-")
	if err != nil {
		return err
	}
	a.Stdin = file.Name()
	_, err = io.Copy(file, input)
	return errors.Join(err, file.Sync(), file.Close())
}

// NoExitCode is the Outcome.Code of a task that was cancelled before it began, or killed outright.
const NoExitCode = -1

// Outcome is how the command of one task ended.
type Outcome struct {
	Code int
	Log  string // the path of its messages
}

// Outcomes returns one Outcome per shard of the ended array with the given id. It asks the files
// that the tasks left and not Slurm, which forgets a job within minutes unless it keeps accounts.
func (a *Array) Outcomes(id string) []Outcome {
	outcomes := make([]Outcome, a.Shards)
	for shard := range outcomes {
		task := filepath.Join(a.Logs, fmt.Sprintf("%s_%d", id, shard))
		text, _ := os.ReadFile(task + ".exit") // no file, no number
		code, err := strconv.Atoi(strings.TrimSpace(string(text)))
		if err != nil {
			code = NoExitCode
		}
		outcomes[shard] = Outcome{code, task + ".log"}
	}
	return outcomes
}
