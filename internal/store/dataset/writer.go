package dataset

import (
	"bytes"
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/gofrs/flock"

	"github.com/polyomega/polyomega/internal/store/batch"
	"github.com/polyomega/polyomega/internal/store/encode"
	"github.com/polyomega/polyomega/internal/store/tables"
	"github.com/polyomega/polyomega/internal/store/version"
)

// A shared part is committed early when it has this many points, whose ids it holds in memory, or
// this many files, which means that some are full, or when its one systems file is full.
const (
	partPoints = 1 << 15
	partFiles  = 4
)

// Writer adds the parts of one shard to a dataset. It is safe for concurrent use.
type Writer struct {
	dir      string
	disk     Disk
	shard    Shard
	options  Options
	schemas  tables.Schemas
	locks    []*flock.Flock
	siblings siblings // as they were when the dataset was opened
	token    uint32
	parts    atomic.Int64

	mutex  sync.Mutex
	drafts map[*Draft]bool   // all that have not ended
	shared map[bool][]*Draft // those that Append is not using now, by whether they hold failures
	epoch  int               // counts the calls of Commit

	tablesMutex sync.Mutex
	states      map[tables.Name]tableState
}

// Options returns the options that decide the rows.
func (w *Writer) Options() Options { return w.options }

// NewBuilder returns an empty Builder for this dataset.
func (w *Writer) NewBuilder() *batch.Builder { return batch.NewBuilder(w.schemas) }

// Append adds whole systems, all failed or none, to a part that they share with others. They count
// after the next Commit. Only calls at the same time start further parts.
func (w *Writer) Append(rows batch.Batch, failed bool) error {
	var d *Draft
	w.mutex.Lock()
	epoch := w.epoch
	if idle := w.shared[failed]; len(idle) > 0 {
		d, w.shared[failed] = idle[len(idle)-1], idle[:len(idle)-1]
	}
	w.mutex.Unlock()
	if d == nil {
		d = w.newDraft(w.shard, failed)
	}
	if err := d.Write(rows); err != nil {
		d.Discard()
		return err
	}
	w.mutex.Lock()
	due := epoch != w.epoch || len(d.systems)+len(d.skipped) >= partPoints || len(d.files) >= partFiles ||
		slices.ContainsFunc(d.idle[tables.Systems], (*openFile).full)
	if !due {
		w.shared[failed] = append(w.shared[failed], d)
	}
	w.mutex.Unlock()
	if due {
		return d.Commit()
	}
	return nil
}

// Commit commits the shared parts. One that is in use is committed as its Append ends.
func (w *Writer) Commit() (err error) {
	w.mutex.Lock()
	drafts := slices.Concat(w.shared[false], w.shared[true])
	clear(w.shared)
	w.epoch++
	w.mutex.Unlock()
	for _, d := range drafts {
		err = cmp.Or(err, d.Commit())
	}
	return cmp.Or(err, w.keepTablesReadable(nil))
}

// Close commits the shared parts, discards all others, and lets another run take the shard.
func (w *Writer) Close() error {
	w.mutex.Lock()
	drafts, shared := slices.Collect(maps.Keys(w.drafts)), slices.Concat(w.shared[false], w.shared[true])
	w.mutex.Unlock()
	// On a full disk, discarding first may make room for the commit.
	for _, d := range drafts {
		if !slices.Contains(shared, d) {
			d.Discard()
		}
	}
	return cmp.Or(w.Commit(), w.unlock())
}

func (w *Writer) unlock() (err error) {
	for _, lock := range w.locks {
		err = cmp.Or(err, lock.Close())
	}
	return err
}

func (w *Writer) forget(d *Draft) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	delete(w.drafts, d)
}

func (w *Writer) syncFolders(names ...string) error {
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		if err := w.disk.SyncFolder(filepath.Join(w.dir, name)); err != nil {
			return err
		}
	}
	return nil
}

// tableState says what a table's folder is known to hold.
type tableState int

const (
	tableUnknown tableState = iota
	tableReadable
	tableFilled // with a committed file, and without EmptyFile
)

// keepTablesReadable gives EmptyFile to each table that has no file, since DuckDB refuses a glob that
// matches nothing, and takes it from those that have just got a committed one.
func (w *Writer) keepTablesReadable(committed []File) error {
	w.tablesMutex.Lock()
	defer w.tablesMutex.Unlock()
	for _, table := range w.schemas.Names() {
		var err error
		state := w.states[table]
		switch {
		case state != tableFilled && slices.ContainsFunc(committed, func(f File) bool { return f.Table == table }):
			state, err = tableFilled, w.disk.Remove(File{Table: table, Name: EmptyFile}.Path(w.dir))
		case state == tableUnknown:
			state, err = tableReadable, w.writeEmptyFile(table)
		}
		if err != nil {
			return err
		}
		w.states[table] = state
	}
	return nil
}

// writeEmptyFile writes EmptyFile unless the table has a file.
func (w *Writer) writeEmptyFile(table tables.Name) error {
	if paths, err := TableFiles(w.dir, table); err != nil || len(paths) > 0 {
		return err
	}
	var data bytes.Buffer
	if err := encode.New(&data, table, w.schemas[table], version.Current()).Close(); err != nil {
		return err
	}
	// The temporary name is this run's own, since other shards may be doing the same.
	temp := File{Table: table, Name: partName(w.shard, w.token, 0) + ".parquet" + tempSuffix}
	if err := writeThrough(w.disk, temp.Path(w.dir), File{Table: table, Name: EmptyFile}.Path(w.dir), data.Bytes()); err != nil {
		return err
	}
	return w.syncFolders(string(table))
}
