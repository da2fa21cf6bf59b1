package dataset

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"sync"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"

	"github.com/polyomega/polyomega/internal/store/batch"
	"github.com/polyomega/polyomega/internal/store/tables"
	"github.com/polyomega/polyomega/internal/store/version"
)

// Draft is a part that is being written. It ends with Commit or Discard.
type Draft struct {
	writer           *Writer
	part             Part
	systems, skipped []int64

	mutex sync.Mutex
	files []*openFile
	idle  map[tables.Name][]*openFile
}

// NewDraft starts a part for systems that are ok. It makes no file before it has rows.
func (w *Writer) NewDraft() *Draft { return w.newDraft(w.shard, false) }

func (w *Writer) newDraft(shard Shard, failed bool) *Draft {
	d := &Draft{writer: w, idle: map[tables.Name][]*openFile{}}
	d.part = Part{Name: partName(shard, w.token, w.parts.Add(1)), Version: version.Current(), Shard: shard, Failed: failed}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.drafts[d] = true
	return d
}

// Write adds rows. Batches that hold only cones and monomials may be written at the same time, and
// then go to different files, so that one large system is encoded on many cores.
func (d *Draft) Write(rows batch.Batch) error {
	if systems := rows.Records[tables.Systems]; systems != nil {
		d.systems = append(d.systems, systems.Column(0).(*array.Int64).Int64Values()...)
	}
	if len(rows.Skipped) > 0 {
		d.skipped = append(d.skipped, rows.Skipped...)
	}
	for _, table := range tables.All {
		if record := rows.Records[table]; record != nil {
			if err := d.write(table, record); err != nil {
				return err
			}
		}
	}
	return nil
}

func (d *Draft) write(table tables.Name, record arrow.Record) error {
	file, err := d.takeFile(table)
	if err != nil {
		return err
	}
	if err := file.add(record); err != nil {
		return err
	}
	if table != tables.Systems && file.full() {
		return file.finish()
	}
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.idle[table] = append(d.idle[table], file)
	return nil
}

// takeFile returns a file of the table that nobody is writing to.
func (d *Draft) takeFile(table tables.Name) (*openFile, error) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if idle := d.idle[table]; len(idle) > 0 {
		d.idle[table] = idle[:len(idle)-1]
		return idle[len(idle)-1], nil
	}
	name := d.part.Name + ".parquet"
	if table != tables.Systems {
		name = fmt.Sprintf("%s-%d.parquet", d.part.Name, len(d.files))
	}
	file, err := d.writer.createFile(table, name, d.part.Version)
	if err == nil {
		d.files = append(d.files, file)
	}
	return file, err
}

// Commit makes the part count, by the steps in the package's description.
func (d *Draft) Commit() error {
	w := d.writer
	systems, err := d.takeFile(tables.Systems)
	if err == nil {
		err = d.prepare(systems)
	}
	if err == nil {
		err = w.disk.Rename(systems.Path(w.dir)+tempSuffix, systems.Path(w.dir))
	}
	if err != nil {
		d.Discard()
		return err
	}
	w.forget(d)
	if err := w.syncFolders(string(tables.Systems)); err != nil {
		return err
	}
	w.settleCheckpoints(&d.part, w.checkpointed(w.shard))
	return w.keepTablesReadable(d.part.Files)
}

// prepare puts everything but the systems file in place.
func (d *Draft) prepare(systems *openFile) error {
	w := d.writer
	d.part.Systems, d.part.Skipped, d.part.Files = newIDs(d.systems), newIDs(d.skipped), make([]File, 1)
	for _, file := range d.files {
		if err := file.finish(); err != nil {
			return err
		}
		if file != systems {
			d.part.Files = append(d.part.Files, file.File)
		}
	}
	d.part.Files[0] = systems.File
	record, err := json.Marshal(d.part)
	if err != nil {
		return err
	}
	if err := writeWhole(w.disk, recordPath(w.dir, d.part.Name), append(record, '\n')); err != nil {
		return err
	}
	folders := []string{partsFolder}
	for _, file := range d.part.Files[1:] {
		if err := w.disk.Rename(file.Path(w.dir)+tempSuffix, file.Path(w.dir)); err != nil {
			return err
		}
		folders = append(folders, string(file.Table))
	}
	return w.syncFolders(folders...)
}

// Discard removes the part's files. Any that it cannot remove, the next run does.
func (d *Draft) Discard() {
	w := d.writer
	w.forget(d)
	for _, file := range d.files {
		file.close()
	}
	// A rename that reports failure may still have happened, so the systems file goes first.
	if w.disk.Remove(filepath.Join(w.dir, string(tables.Systems), d.part.Name+".parquet")) != nil {
		return
	}
	for _, file := range d.files {
		w.disk.Remove(file.Path(w.dir) + tempSuffix)
		w.disk.Remove(file.Path(w.dir))
	}
	w.disk.Remove(recordPath(w.dir, d.part.Name))
}
