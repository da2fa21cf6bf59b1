package pipeline

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/polyomega/polyomega/internal/question/count"
	"github.com/polyomega/polyomega/internal/question/quasipolynomial"
	"github.com/polyomega/polyomega/internal/question/series"
	"github.com/polyomega/polyomega/internal/store/dataset"
	"github.com/polyomega/polyomega/internal/store/scan"
	"github.com/polyomega/polyomega/internal/store/tables"
)

// testdata/version1 was written from testdata/version1.jsonl, with every output and --terms 4. It is
// never written again: every later version of the program has to read it and go on with it.
func TestDatasetOfFormatVersion1StillOpens(t *testing.T) {
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS(filepath.Join("testdata", "version1"))))
	manifest, err := dataset.ReadManifest(dir)
	must(t, err)
	names, err := dataset.PartNames(dir)
	must(t, err)
	for _, name := range names {
		part, err := manifest.ReadPart(dir, name)
		must(t, err)
		for _, file := range part.Files {
			must(t, file.Check(dir))
		}
	}
	expectStatuses(t, dir, "ok ok invalid")
	rows, monomials := systems(t, dir), table(t, dir, tables.Monomials, scan.Monomials)
	for _, c := range [][2]string{
		{fmt.Sprint(rows[0].Params), "[3 [1,2] odd]"},
		{fmt.Sprint(series.Read(rows[0].Cells).Shift, series.Read(rows[0].Cells).Denominator, series.Read(rows[0].Cells).Terms), "1 [2] (1,0,1,0)"},
		{fmt.Sprint(quasipolynomial.Read(rows[0].Cells).Coefficients), "[[0] [1]]"},
		{fmt.Sprint(rows[1].Wide, count.Count.Value(rows[1].Cells)), "true 1"},
		{fmt.Sprint(monomials[len(monomials)-1].Exponent), "(100000000000000000000)"},
		{fmt.Sprint(table(t, dir, tables.Cones, scan.Cones)[0].Generators), "[(2)]"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}

	job := openJob(t, filepath.Join("testdata", "version1.jsonl"))
	if summary := run(t, job, dir, emit("cones", "monomials", "count", "series", "quasipolynomial"), func(o *Options) { o.Terms = 4 }); summary.Resumed != 3 {
		t.Errorf("summary %+v", summary)
	}
}
