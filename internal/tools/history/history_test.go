package history

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
)

func TestBatchesComeBackOldestFirst(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "odd [name]")
	if rows, err := Read(dir); err != nil || len(rows) != 0 {
		t.Fatalf("a missing folder gave %v, %v", rows, err)
	}
	row := func(batch string, day int) Row {
		return Row{
			Batch: batch, Time: time.Date(2026, 1, day, 0, 0, 0, 0, time.UTC), Case: "c", Program: Self,
			Status: OK, CPUSeconds: 0.5, StageSeconds: map[string]float64{"lift": 0.25},
		}
	}
	want := []Row{row("z", 1), row("a", 2)}
	for _, r := range []Row{row("a", 9), want[1], want[0]} {
		if err := Write(dir, r.Batch, []Row{r}); err != nil {
			t.Fatal(err)
		}
	}
	got, err := Read(dir)
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
}

func TestForeignFilesAreNamed(t *testing.T) {
	type other struct {
		ID int64 `parquet:"id"`
	}
	for name, write := range map[string]func(string) error{
		"text.parquet":  func(path string) error { return os.WriteFile(path, []byte("not Parquet at all"), 0o666) },
		"other.parquet": func(path string) error { return parquet.WriteFile(path, []other{{1}}) },
	} {
		dir := t.TempDir()
		if err := write(filepath.Join(dir, name)); err != nil {
			t.Fatal(err)
		}
		if _, err := Read(dir); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
