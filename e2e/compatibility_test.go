//go:build unix

package e2e

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var release1Binary = flag.String("release1", "", "`PATH` of the first release's binary, to fill in what testdata/release1 lacks")

func release1(path ...string) string {
	return filepath.Join(append([]string{"testdata", "release1"}, path...)...)
}

func copyOf(t *testing.T, dir string) string {
	t.Helper()
	copied := filepath.Join(t.TempDir(), "copy")
	noError(t, os.CopyFS(copied, os.DirFS(dir)))
	return copied
}

// transcribe runs shell lines in which polyomega is the given program, and returns an entry for each.
func transcribe(t *testing.T, program string, entries []string) (printed []string) {
	bin, dir := t.TempDir(), copyOf(t, release1("inputs"))
	noError(t, os.Symlink(program, filepath.Join(bin, "polyomega")))
	for _, entry := range entries {
		line, _, _ := strings.Cut(entry, "\n")
		command := commandIn(dir, "sh", "-c", line)
		command.Env = []string{"PATH=" + bin + string(os.PathListSeparator) + os.Getenv("PATH")}
		got := execute(t, command)
		if got.code != 0 {
			got.stdout += fmt.Sprintf("[exit %d]\n", got.code)
		}
		printed = append(printed, strings.TrimSuffix(line+"\n"+got.stdout, "\n"))
	}
	return printed
}

func TestRelease1CommandsPrintTheSame(t *testing.T) {
	text, err := os.ReadFile(release1("commands.txt"))
	noError(t, err)
	want := strings.Split(strings.TrimSuffix("\n"+string(text), "\n"), "\n$ ")[1:]
	if *release1Binary != "" {
		want = transcribe(t, *release1Binary, want)
		noError(t, os.WriteFile(release1("commands.txt"), []byte("$ "+strings.Join(want, "\n$ ")+"\n"), 0o666))
	}
	if len(want) < 100 {
		t.Fatalf("only %d commands were read", len(want))
	}
	for i, got := range transcribe(t, binary(t), want) {
		if !slices.EqualFunc(strings.Split(got, "\n"), strings.Split(want[i], "\n"), func(now, then string) bool { return now == then || isShorterSeries(t, now, then) }) {
			t.Errorf("now:\n$ %s\nthen:\n$ %s", got, want[i])
		}
	}
}

// isShorterSeries admits the one difference: text for people shows a series as a product where that is shorter.
func isShorterSeries(t *testing.T, now, then string) bool {
	now, isSeries := strings.CutPrefix(now, "series: ")
	then, wasSeries := strings.CutPrefix(then, "series: ")
	if !isSeries || !wasSeries || len(now) >= len(then) {
		return false
	}
	same := fmt.Sprintf("SELECT bool_and(abs((%s) / (%s) - 1) < 1e-12) FROM unnest([0.3, 0.6, 0.8]::DOUBLE[]) AS points(q)", now, then)
	return query(t, duckDB(t), same)[0] == "true"
}

// The program is a module of its own, so it can import nothing from internal/.
func TestRelease1ProgramStillBuildsAndRuns(t *testing.T) {
	root, err := filepath.Abs("..")
	noError(t, err)
	dir := copyOf(t, release1("program"))
	for _, name := range []string{"go.mod", "go.sum"} {
		text, err := os.ReadFile(filepath.Join(root, name))
		noError(t, err)
		noError(t, os.WriteFile(filepath.Join(dir, name), text, 0o666))
	}
	const module = "github.com/polyomega/polyomega"
	succeed(t, commandIn(dir, "go", "mod", "edit", "-module=example.com/user", "-require="+module+"@v0.0.0", "-replace="+module+"="+root))
	run := commandIn(dir, "go", "run", ".", t.TempDir())
	run.Env = append(os.Environ(), "CGO_ENABLED=0")
	want, err := os.ReadFile(release1("program", "output.txt"))
	noError(t, err)
	if got := succeed(t, run); got != string(want) {
		t.Errorf("now:\n%s\nthen:\n%s", got, want)
	}
}

func TestRelease1DatasetsVerifyReportAndGrow(t *testing.T) {
	const all = "cones,monomials,count,series,quasipolynomial"
	hall := func(flags ...string) []string { return append([]string{"lecture-hall"}, flags...) }
	for name, sweep := range map[string]struct {
		args          []string
		before, after string // the flag that limits the sweep
		code          int
	}{
		"default":         {hall(), "--param=n=1..3", "--param=n=1..5", 0},
		"cones":           {[]string{"polygons", "--emit=cones", "--method=barvinok"}, "--param=k=3..4", "--param=k=3..5", 0},
		"monomials":       {hall("--emit=monomials"), "--param=n=1..3", "--param=n=1..5", 0},
		"count":           {[]string{"knapsack", "--emit=count"}, "--param=weights=[[2,3]]", "--param=weights=[[2,3],[6,9,20]]", 0},
		"series":          {hall("--emit=series", "--terms=7"), "--param=n=1..3", "--param=n=1..5", 0},
		"quasipolynomial": {[]string{"semimagic-squares", "--emit=quasipolynomial"}, "--param=n=1..2", "--param=n=1..3", 0},
		"all":             {[]string{release1("inputs", "mixed.jsonl"), "--emit=" + all}, "", "--retry", 3},
	} {
		t.Run(name, func(t *testing.T) {
			args := func(dir, limit string) []string {
				return slices.Concat([]string{"run", "--out", dir}, sweep.args, strings.Fields(limit))
			}
			old := release1("datasets", name)
			if _, err := os.Stat(old); err != nil && *release1Binary != "" {
				execute(t, exec.Command(*release1Binary, args(old, sweep.before)...))
			}
			dir, same, whole := copyOf(t, old), t.TempDir(), t.TempDir()
			polyomega(t, 0, "verify", dir)
			page := filepath.Join(t.TempDir(), "page.html")
			polyomega(t, 0, "report", dir, "--out", page)
			html, err := os.ReadFile(page)
			noError(t, err)
			expectMatches(t, string(html), strings.TrimSuffix(filepath.Base(sweep.args[0]), ".jsonl"), "</html>")

			polyomega(t, sweep.code, args(same, sweep.before)...)
			expectRowsOf(t, old, same)

			polyomega(t, sweep.code, args(dir, sweep.after)...)
			polyomega(t, sweep.code, args(whole, sweep.after)...)
			polyomega(t, 0, "verify", dir)
			expectRowsOf(t, dir, whole)
			for _, table := range []string{"systems", "cones", "monomials"} {
				expectRows(t, duckDB(t), "SELECT DISTINCT schema FROM ("+schemasIn(dir, table)+")", query(t, duckDB(t), schemasIn(old, table)+" LIMIT 1")...)
			}
			if parts, _ := filepath.Glob(filepath.Join(dir, "parts", "*.json")); len(parts) < 2 {
				t.Errorf("the grown folder has the parts %v", parts)
			}
		})
	}
}

// schemasIn returns a query for the schema of each file of a table.
func schemasIn(dir, table string) string {
	return `SELECT string_agg(concat_ws(' ', name, type, repetition_type, logical_type), ', ' ORDER BY column_id) AS schema
		FROM parquet_schema(` + sqlText(filepath.Join(dir, table, "*.parquet")) + ") GROUP BY file_name"
}

// expectRowsOf compares the rows of two datasets in the columns of the first, timings aside.
func expectRowsOf(t *testing.T, first, second string) {
	t.Helper()
	a, b := openDataset(t, first), openDataset(t, second)
	for _, table := range []string{"systems", "cones", "monomials"} {
		columns := query(t, a, `SELECT '"' || column_name || '"' FROM (DESCRIBE `+table+") WHERE column_name NOT LIKE 'seconds%'")
		statement := "SELECT " + strings.Join(columns, ", ") + " FROM " + table + " ORDER BY ALL"
		expectRows(t, b, statement, query(t, a, statement)...)
	}
}
