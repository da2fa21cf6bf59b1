package dataset

import (
	"errors"
	"fmt"
	"hash"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/polyomega/polyomega/internal/store/tables"
)

const (
	partsFolder = "parts"
	partPrefix  = "part-"
	tempSuffix  = ".tmp"
	// EmptyFile is the name of the file without rows that a table has while it has no other.
	EmptyFile = "empty.parquet"
)

// Part is the record of a group of files that holds all rows of some systems, and no others.
type Part struct {
	Name    string `json:"-"`
	Version string `json:"version,omitempty"` // of the polyomega that found its rows; the first release recorded none
	Shard   Shard  `json:"shard"`
	Failed  bool   `json:"failed"`  // whether none of its systems is ok; otherwise all are
	Systems IDs    `json:"systems"` // those with a row
	Skipped IDs    `json:"skipped"` // the points for which the job gave no system
	Files   []File `json:"files"`   // the one systems file comes first
}

// File is a Parquet file of a dataset.
type File struct {
	Table  tables.Name `json:"table"`
	Name   string      `json:"name"`
	Rows   int64       `json:"rows"`
	Bytes  int64       `json:"bytes"`
	CRC32C uint32      `json:"crc32c"`
}

// Path returns where f lies in the dataset dir.
func (f File) Path(dir string) string { return filepath.Join(dir, string(f.Table), f.Name) }

func newChecksum() hash.Hash32 { return crc32.New(crc32.MakeTable(crc32.Castagnoli)) }

// Check reads f and returns an error that names it unless it has the recorded size and checksum.
func (f File) Check(dir string) error {
	if err := f.checkSize(dir); err != nil {
		return err
	}
	file, err := os.Open(f.Path(dir))
	if err != nil {
		return err
	}
	defer file.Close()
	sum := newChecksum()
	if _, err := io.Copy(sum, file); err != nil {
		return err
	}
	if sum.Sum32() != f.CRC32C {
		return fmt.Errorf("%s: %w: checksum %08x, but %08x when it was written", f.Path(dir), errChanged, sum.Sum32(), f.CRC32C)
	}
	return nil
}

var errChanged = errors.New("it has changed")

func (f File) checkSize(dir string) error {
	info, err := os.Stat(f.Path(dir))
	if err == nil && info.Size() != f.Bytes {
		return fmt.Errorf("%s: %w from %d to %d bytes", f.Path(dir), errChanged, f.Bytes, info.Size())
	}
	return err
}

// PartNames returns the names of all parts that have a record, committed or not, in order.
func PartNames(dir string) ([]string, error) {
	files, err := listFolder(filepath.Join(dir, partsFolder))
	var names []string
	for _, file := range files {
		if name, _, ok := partOf(file); ok && file == name+".json" {
			names = append(names, name)
		}
	}
	return names, err
}

func recordPath(dir, part string) string { return filepath.Join(dir, partsFolder, part+".json") }

// ReadPart returns the record of a part of the dataset with this manifest. The part is committed
// only if its systems file exists.
func (m *Manifest) ReadPart(dir, name string) (*Part, error) {
	p, path := &Part{Name: name}, recordPath(dir, name)
	if err := readJSON(path, p); err != nil {
		return nil, err
	}
	_, shard, _ := partOf(name)
	foreign := func(f File) bool {
		part, _, _ := partOf(f.Name)
		return part != name || !slices.Contains(tables.All[:], f.Table)
	}
	if p.Shard != shard || len(p.Files) == 0 || p.Files[0].Table != tables.Systems || slices.ContainsFunc(p.Files, foreign) {
		return nil, fmt.Errorf("%s: not the record of this part", path)
	}
	if !p.Systems.below(m.Job.Points) || !p.Skipped.below(m.Job.Points) {
		return nil, fmt.Errorf("%s: holds ids outside the sweep of %d points", path, m.Job.Points)
	}
	return p, nil
}

// TableFiles returns the paths that the glob TABLE/*.parquet matches, which is what a query sees.
func TableFiles(dir string, table tables.Name) ([]string, error) {
	names, err := listFolder(filepath.Join(dir, string(table)))
	var paths []string
	for _, name := range names {
		if strings.HasSuffix(name, ".parquet") {
			paths = append(paths, filepath.Join(dir, string(table), name))
		}
	}
	return paths, err
}

// listFolder returns the sorted names in a folder. One that does not exist has none.
func listFolder(path string) ([]string, error) {
	entries, err := os.ReadDir(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
	}
	return names, err
}

// tokenDigits is the length of the random part of a name, which keeps two tries apart.
const tokenDigits = 8

func partName(shard Shard, token uint32, number int64) string {
	return fmt.Sprintf("%s%s-%0*x-%06d", partPrefix, shard.label(), tokenDigits, token, number)
}

// partOf returns the part that a file name belongs to, and false for a name that is not ours.
func partOf(file string) (part string, shard Shard, ok bool) {
	stem, extension, _ := strings.Cut(strings.TrimSuffix(file, tempSuffix), ".")
	fields := strings.Split(stem, "-")
	if !strings.HasPrefix(stem, partPrefix) || len(fields) < 4 || len(fields) > 5 || len(fields[2]) != tokenDigits ||
		strings.Trim(fields[2], "0123456789abcdef") != "" || strings.Trim(strings.Join(fields[3:], ""), "0123456789") != "" ||
		extension != "" && extension != "parquet" && extension != "json" {
		return "", shard, false
	}
	shard, ok = parseLabel(fields[1])
	return strings.Join(fields[:4], "-"), shard, ok
}
