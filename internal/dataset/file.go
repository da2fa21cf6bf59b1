package dataset

import (
	"hash"

	"github.com/apache/arrow/go/v15/arrow"
)

// A row group is held in memory until it ends, and a file's page index until the file does.
const (
	groupBytes = 2 << 20
	fileBytes  = 256 << 20
)

// openFile is a Parquet file that is being written under its temporary name.
type openFile struct {
	File
	out     Output
	sum     hash.Hash32
	encoder encoder
	err     error // the first from out, which parquet-go would bury in the names of its columns
}

func (w *Writer) createFile(table Table, name string) (*openFile, error) {
	f := &openFile{File: File{Table: table, Name: name}, sum: newChecksum()}
	var err error
	if f.out, err = w.disk.Create(f.Path(w.dir) + tempSuffix); err != nil {
		return nil, err
	}
	f.encoder = newEncoder(f, table, w.schemas[table])
	return f, nil
}

// Write takes the encoder's output.
func (f *openFile) Write(p []byte) (n int, err error) {
	if f.err == nil {
		n, f.err = f.out.Write(p)
		f.sum.Write(p[:n])
		f.Bytes += int64(n)
	}
	return n, f.err
}

func (f *openFile) fail(err error) error {
	if f.err == nil {
		f.err = err
	}
	return f.err
}

func (f *openFile) add(record arrow.Record) error {
	f.Rows += record.NumRows()
	err := f.encoder.encode(record)
	if err == nil && f.encoder.Size()-f.Bytes >= groupBytes {
		err = f.encoder.Flush()
	}
	return f.fail(err)
}

// finish ends, syncs and closes the file, unless that has been done.
func (f *openFile) finish() error {
	if f.out != nil && f.fail(f.encoder.Close()) == nil {
		f.fail(f.out.Sync())
		f.CRC32C = f.sum.Sum32()
	}
	f.close()
	return f.err
}

func (f *openFile) close() {
	if f.out != nil {
		f.fail(f.out.Close())
		f.out, f.encoder = nil, nil
	}
}
