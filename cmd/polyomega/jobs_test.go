package main

import (
	"io"
	"strings"
	"testing"

	"github.com/polyomega/polyomega/jobs"
	"github.com/polyomega/polyomega/jobs/builtin"
)

func TestJobsListsFamiliesAndPrintsTemplates(t *testing.T) {
	call := func(args ...string) (string, int) {
		var out strings.Builder
		root := newRootCommand()
		root.SetArgs(append([]string{"jobs"}, args...))
		root.SetOut(&out)
		root.SetErr(io.Discard)
		code := execute(t.Context(), root)
		return out.String(), code
	}
	list, _ := call()
	for _, name := range builtin.Names() {
		if !strings.Contains(list, "\n"+name+" ") {
			t.Errorf("the list lacks %s:\n%s", name, list)
		}
		template, _ := call(name)
		job, err := jobs.Open(t.Context(), "-", jobs.Options{Stdin: strings.NewReader(template)})
		if err != nil {
			t.Fatalf("the template of %s is not a job: %v", name, err)
		}
		job.Close()
	}
	if out, code := call("nothing"); out != "" || code != exitUsage {
		t.Errorf("an unknown family printed %q and exited %d", out, code)
	}
}
