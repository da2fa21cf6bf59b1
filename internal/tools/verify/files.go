package verify

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/polyomega/polyomega/internal/store/dataset"
	"github.com/polyomega/polyomega/internal/store/scan"
	"github.com/polyomega/polyomega/internal/store/tables"
)

// bundle holds the files that a query sees under the name of one part. It goes by the names and not
// by the record, so that rows are checked even where the record is gone. The bundle with no name has
// the files that are named after no part.
type bundle struct {
	name     string
	recorded bool
	paths    map[tables.Name][]string
}

func listBundles(dir string) ([]*bundle, error) {
	bundles := map[string]*bundle{}
	named := func(name string) *bundle {
		if bundles[name] == nil {
			bundles[name] = &bundle{name: name, paths: map[tables.Name][]string{}}
		}
		return bundles[name]
	}
	records, err := dataset.PartNames(dir)
	if err != nil {
		return nil, err
	}
	for _, name := range records {
		named(name).recorded = true
	}
	for _, table := range tables.All {
		paths, err := dataset.TableFiles(dir, table)
		if err != nil {
			return nil, err
		}
		for _, path := range paths {
			b := named(partName(path))
			b.paths[table] = append(b.paths[table], path)
		}
	}
	return slices.SortedFunc(maps.Values(bundles), func(a, b *bundle) int { return strings.Compare(a.name, b.name) }), nil
}

// partName returns part-SHARD-TOKEN-NUMBER for the files of a part, and otherwise "".
func partName(path string) string {
	fields := strings.Split(strings.TrimSuffix(filepath.Base(path), ".parquet"), "-")
	if len(fields) < 4 || fields[0] != "part" {
		return ""
	}
	return strings.Join(fields[:4], "-")
}

// checkFolders reports the tables that DuckDB could not open.
func (c *checker) checkFolders(bundles []*bundle) {
	for _, table := range c.manifest.Schemas().Names() {
		if !slices.ContainsFunc(bundles, func(b *bundle) bool { return len(b.paths[table]) > 0 }) {
			c.problem(ofFiles, fmt.Errorf("%s: holds no Parquet file", filepath.Join(c.dir, string(table))))
		}
	}
}

// checkFiles compares a bundle with its record, which it returns if there is one. It also reports
// whether all files are there and open, without which their rows say nothing.
func (c *checker) checkFiles(b *bundle) (record *dataset.Part, whole bool) {
	whole = true
	rows := map[string]int64{}
	if b.recorded {
		var err error
		if record, err = c.manifest.ReadPart(c.dir, b.name); err != nil {
			c.problem(ofFiles, err)
		}
	}
	if record != nil {
		for _, file := range record.Files {
			rows[file.Path(c.dir)] = file.Rows
			if err := file.Check(c.dir); errors.Is(err, fs.ErrNotExist) {
				whole = false
				c.problem(ofFiles, fmt.Errorf("%s: missing, with %d rows of %s", file.Path(c.dir), file.Rows, describeSystems(record.Systems.All(), record.Systems.Len())))
			} else if err != nil {
				c.problem(ofFiles, err)
			}
		}
	}
	for _, table := range tables.All {
		for _, path := range b.paths[table] {
			c.count(Totals{Files: 1})
			want, listed := rows[path]
			if !listed && filepath.Base(path) != dataset.EmptyFile {
				c.problem(ofFiles, fmt.Errorf("%s: queries see this file, but no record in parts/ lists it", path))
			}
			file, err := scan.Open(path)
			if err != nil {
				whole = false
				c.problem(ofFiles, err)
				continue
			}
			file.Close()
			if file.Rows() != want && (listed || filepath.Base(path) == dataset.EmptyFile) {
				c.problem(ofFiles, fmt.Errorf("%s: has %d rows, but had %d when it was written", path, file.Rows(), want))
			}
		}
	}
	return record, whole
}
