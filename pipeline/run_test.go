package pipeline

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/polyomega/polyomega/internal/store/dataset"
	"github.com/polyomega/polyomega/internal/store/scan"
	"github.com/polyomega/polyomega/internal/store/tables"
)

func statuses(t *testing.T, dir string) string {
	t.Helper()
	var list []string
	for _, row := range systems(t, dir) {
		list = append(list, string(row.Status))
		if (row.Status == tables.OK) != (row.Message == "") {
			t.Errorf("system %d is %s with the message %q", row.ID, row.Status, row.Message)
		}
	}
	return strings.Join(list, " ")
}

func expectStatuses(t *testing.T, dir, want string) {
	t.Helper()
	if got := statuses(t, dir); got != want {
		t.Fatalf("statuses %q, want %q", got, want)
	}
	contents(t, dir)
}

func TestRowsDoNotDependOnWorkersOrMemory(t *testing.T) {
	job, all := openText(t, "mixed.star", mixedJob), emit("cones", "monomials", "count", "series", "quasipolynomial")
	want := undisturbed(t, job, all)
	dir := t.TempDir()
	summary := run(t, job, dir, all, tight)
	expectContents(t, dir, want)
	if summary.OK != 10 || summary.Invalid != 1 || summary.Skipped != 1 || summary.Rows != int64(len(want)-11) || summary.Pending != 0 {
		t.Errorf("summary %+v for %d rows", summary, len(want))
	}
	if parts, _ := dataset.PartNames(dir); len(parts) < 3 {
		t.Errorf("the large system, the failed one and the others share the parts %v", parts)
	}
}

func TestEachQuestionFillsItsOwnColumns(t *testing.T) {
	job := openText(t, "interval.json", `{"A": [[-1]], "b": [-3]}`)
	for name, want := range map[string]string{
		"cones":           "{2 true} {0 false} [] []",
		"monomials":       "{0 false} {2 true} [] []",
		"count":           "{0 false} {0 false} [true 4] []",
		"expansion":       "{0 false} {0 false} [0 [1,1,1,1,0]] []",
		"series":          "{0 false} {0 false} [0 [1,1,1,1,0] 1 + q + q^2 + q^3 [1,1,1,1] [] 0] []",
		"quasipolynomial": "{0 false} {0 false} [[[0]] 4] []",
		"normal-form":     "{0 false} {0 false} [1 + x1 + x1^2 + x1^3] []",
		"solutions":       "{0 false} {0 false} [] [{0 solution (0) 0} {0 solution (1) 1}]",
	} {
		dir := t.TempDir()
		run(t, job, dir, emit(name), func(o *Options) { o.Terms, o.List = 5, 2 })
		contents(t, dir)
		row := systems(t, dir)[0]
		if got := fmt.Sprint(row.ConeCount, row.MonomialCount, row.Cells, table(t, dir, tables.Points, scan.Points)); got != want {
			t.Errorf("--emit %s gives %s", name, got)
		}
		if _, err := os.Stat(filepath.Join(dir, "points")); (err == nil) != (name == "solutions") {
			t.Errorf("--emit %s: the folder of points gives %v", name, err)
		}
	}
}

func TestPointsGoWithTheirSystem(t *testing.T) {
	job := openText(t, "points.jsonl", `{"A": [[1]], "b": ["100000000000000000000"]}
{"variables": 2, "grading": [1, 0]}
{"A": [[-1, -1]], "b": [-900]}`)
	dir := t.TempDir()
	run(t, job, dir, emit("solutions", "cones", "monomials"), func(o *Options) { o.List = 3 })
	expectStatuses(t, dir, "ok invalid ok")
	points := table(t, dir, tables.Points, scan.Points)
	slices.SortStableFunc(points, func(a, b tables.Point) int { return int(a.SystemID - b.SystemID) })
	if got := fmt.Sprint(points[2:]); got != "[{0 solution (100000000000000000002) 100000000000000000002} {2 solution (0,0) 0} {2 solution (0,1) 1} {2 solution (1,0) 1}]" {
		t.Errorf("the points are %s", got)
	}
	options := DefaultOptions()
	options.Emit = []string{"solutions", "cones", "monomials"}
	if _, err := Run(t.Context(), job, dir, options); err == nil || !strings.Contains(err.Error(), "--list changed from 3 to 20") {
		t.Errorf("another --list gives %v", err)
	}
}

func TestCountStaysWhenTheRestFails(t *testing.T) {
	for _, c := range []struct {
		system, output string
		status         tables.Status
		count          string
	}{
		{`{"A": [[-1]], "b": [-1000000000000]}`, "series", tables.TooLarge, "[true 1000000000001]"},
		{`{"A_eq": [[1]], "b_eq": ["100000000000000000000"]}`, "series", tables.TooLarge, "[true 1]"},
		{`{"variables": 3, "grading": [1009, 1013, 1019]}`, "quasipolynomial", tables.TooLarge, "[false]"},
		{`{"variables": 2, "grading": [1, 0]}`, "series", tables.Invalid, "[false]"},
		{`{"variables": 1, "free": [0]}`, "cones", tables.Invalid, "[false]"},
	} {
		dir := t.TempDir()
		run(t, openText(t, "one.json", c.system), dir, emit("count", c.output))
		row := systems(t, dir)[0]
		if count := fmt.Sprint(row.Cells); row.Status != c.status || count != c.count {
			t.Errorf("%s with %s is %s (%s) with the count %s", c.system, c.output, row.Status, row.Message, count)
		}
	}
}

func TestTooManyTermsAreRefusedBeforeTheyAreComputed(t *testing.T) {
	dir := t.TempDir()
	run(t, openJob(t, "lecture-hall", "n=8"), dir, emit("series"), tight, func(o *Options) { o.Terms = 1e6 })
	if row := systems(t, dir)[0]; row.Status != tables.TooLarge || !strings.Contains(row.Message, "--terms") {
		t.Errorf("%s: %s", row.Status, row.Message)
	}
}

func TestTooManyRowsCostOnlyTheirSystem(t *testing.T) {
	dir, job := t.TempDir(), openJob(t, "lecture-hall", "n=3,8,4")
	run(t, job, dir, func(o *Options) { o.MaxRows = 1000 })
	expectStatuses(t, dir, "ok too_large ok")
	if summary := run(t, job, dir); summary.TooLarge != 1 || summary.Resumed != 3 || len(summary.Failures) != 1 {
		t.Errorf("without --retry: %+v", summary)
	}
	if summary := run(t, job, dir, retry); summary.Resumed != 2 {
		t.Errorf("with --retry: %+v", summary)
	}
	expectContents(t, dir, undisturbed(t, job))
}

const endlessJob = `
params = {"n": range(3)}

def system(n):
    for i in range(1 << 60 if n == 1 else 0):
        pass
    return System([variables(1)[0] <= n])
`

func TestTimeoutStopsAnEndlessJobFile(t *testing.T) {
	dir := t.TempDir()
	run(t, openText(t, "endless.star", endlessJob), dir, func(o *Options) { o.Timeout, o.Workers = time.Second/2, 1 })
	expectStatuses(t, dir, "ok timeout ok")
}

func TestTimeoutWhileEnumeratingLeavesNoRows(t *testing.T) {
	dir := t.TempDir()
	summary := run(t, openJob(t, "lecture-hall", "n=3,16,4"), dir, func(o *Options) {
		o.Timeout, o.MaxRows, o.Method = time.Second/2, 1<<62, "parallelepiped"
	})
	expectStatuses(t, dir, "ok timeout ok")
	expectContents(t, dir, contents(t, dir))
	if summary.Rows != 10 || summary.Pending != 0 {
		t.Errorf("the summary counts the rows of the stopped system: %+v", summary)
	}
}

// The system before the endless one shares its worker and its batch, and must not wait for it.
func TestFinishedSystemsReachTheDiskBesideAnEndlessOne(t *testing.T) {
	for workers, want := range map[int]int{1: 1, 2: 2} {
		dir := t.TempDir()
		ctx, cancel := context.WithCancel(t.Context())
		summary, err := Run(ctx, openText(t, "endless.star", endlessJob), dir, with(func(o *Options) {
			o.Workers = workers
			o.Progress = func(Summary) {
				if paths, _ := dataset.TableFiles(dir, tables.Systems); len(paths) > 0 && !strings.HasSuffix(paths[0], dataset.EmptyFile) && len(systems(t, dir)) == want {
					cancel()
				}
			}
		}))
		cancel()
		if !errors.Is(err, context.Canceled) || summary.Done() != int64(want) {
			t.Errorf("got %v and %+v", err, summary)
		}
		expectStatuses(t, dir, strings.TrimSpace(strings.Repeat("ok ", want)))
	}
}

func TestEmptySweepLeavesThreeTables(t *testing.T) {
	dir := t.TempDir()
	run(t, openJob(t, "lecture-hall", "n=1..2"), dir, shard(2, 3))
	expectContents(t, dir, nil)
}

func TestBadOptionsAreRefusedBeforeAnythingIsWritten(t *testing.T) {
	job := openJob(t, "lecture-hall")
	for flag, change := range map[string]func(*Options){
		"--emit":      emit("cones", "serie"),
		"--shard":     shard(3, 3),
		"--method":    func(o *Options) { o.Method = "fast" },
		"--max-index": func(o *Options) { o.MaxIndex = 0 },
		"--max-rows":  func(o *Options) { o.MaxRows = -1 },
		"--terms":     func(o *Options) { o.Terms = -1 },
		"--timeout":   func(o *Options) { o.Timeout = -1 },
		"--workers":   func(o *Options) { o.Workers = -1 },
		"--memory":    func(o *Options) { o.Memory = 1000 },
	} {
		expectRefusal(t, job, t.TempDir(), with(change), flag)
	}
}
