// Package report turns a dataset or a benchmark history into one HTML page that needs no network.
//
// The subpackage digest bounds what is read of a dataset, chart and plane draw, and markup keeps
// users' text from becoming markup. This package words the sections and puts them together.
package report

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/polyomega/polyomega/internal/tools/history"
	"github.com/polyomega/polyomega/internal/tools/report/digest"
)

// Page is a finished report.
type Page struct {
	HTML   []byte
	Damage []error // the files that could not be read, which the page also names
}

// Build returns the report on dir, a dataset or a benchmark history. Unless historyDir is empty, dir
// is a dataset and the page shows that history after it.
func Build(ctx context.Context, dir, historyDir string) (*Page, error) {
	if err := checkFolder(dir); err != nil {
		return nil, err
	}
	var batches []history.Row
	if historyDir != "" {
		var err error
		if batches, err = readHistory(historyDir); err != nil {
			return nil, err
		}
	}
	d, err := digest.Read(ctx, dir)
	var p page
	switch {
	case err == nil:
		p.title = d.Manifest.Job.Name
		p.dataset(d)
	case !errors.Is(err, fs.ErrNotExist):
		return nil, err
	case historyDir != "":
		return nil, fmt.Errorf("%s is not a dataset: it has no manifest.json", dir)
	default:
		if batches, err = readHistory(dir); err != nil {
			return nil, fmt.Errorf("%s is not a dataset, as it has no manifest.json, and %w", dir, err)
		}
		p.title, d = "Benchmark history", new(digest.Digest)
	}
	if batches != nil {
		p.history(batches)
	}
	return &Page{[]byte(p.html()), d.Damage}, nil
}

func checkFolder(dir string) error {
	info, err := os.Stat(dir)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%s: no such folder", dir)
	case err == nil && !info.IsDir():
		return fmt.Errorf("%s is a file; name the folder that run --out or bench --history wrote", dir)
	}
	return err
}

func readHistory(dir string) ([]history.Row, error) {
	if err := checkFolder(dir); err != nil {
		return nil, err
	}
	rows, err := history.Read(dir)
	if err == nil && len(rows) == 0 {
		err = fmt.Errorf("%s holds no benchmark batch", dir)
	}
	return rows, err
}
