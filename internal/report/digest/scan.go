package digest

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/parquet-go/parquet-go"

	"github.com/polyomega/polyomega/internal/exact"
)

// scanIntegers visits the system id and one wide integer column of every row in a file. It leaves
// the lists undecoded, which makes it many times faster than reading the rows. If ctx ends, it
// stops early without an error.
func scanIntegers(ctx context.Context, path, column string, visit func(id int64, value exact.Int)) (err error) {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	defer func() {
		if r := recover(); r != nil { // the Parquet decoders panic on some damaged files
			err = fmt.Errorf("damaged: %v", r)
		}
		if err != nil {
			err = fmt.Errorf("%s: %w", path, err)
		}
	}()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	table, err := parquet.OpenFile(file, info.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return err
	}
	var columns [3]flatColumn
	for i, name := range [...]string{"system_id", column, column + "_text"} {
		leaf := table.Root().Column(name)
		if leaf == nil || !leaf.Leaf() {
			return fmt.Errorf("no column %s", name)
		}
		columns[i] = flatColumn{pages: leaf.Pages(), buffer: make([]parquet.Value, 1024)}
		defer columns[i].pages.Close()
	}
	return scanColumns(ctx, &columns, table.NumRows(), visit)
}

func scanColumns(ctx context.Context, columns *[3]flatColumn, rows int64, visit func(int64, exact.Int)) error {
	ids, words, texts := &columns[0], &columns[1], &columns[2]
	for rows > 0 && ctx.Err() == nil {
		if err := errors.Join(ids.fill(), words.fill(), texts.fill()); err != nil {
			return err
		}
		n := min(len(ids.ahead), len(words.ahead), len(texts.ahead))
		for i := range n {
			value, ok := exact.New(words.ahead[i].Int64()), true
			if words.ahead[i].IsNull() {
				value, ok = exact.Parse(texts.ahead[i].String())
			}
			if !ok {
				return fmt.Errorf("%q is not an integer", texts.ahead[i].String())
			}
			visit(ids.ahead[i].Int64(), value)
		}
		ids.ahead, words.ahead, texts.ahead, rows = ids.ahead[n:], words.ahead[n:], texts.ahead[n:], rows-int64(n)
	}
	return nil
}

// flatColumn reads a column that has one value per row, and holds one page of it.
type flatColumn struct {
	pages         parquet.Pages
	page          parquet.Page
	values        parquet.ValueReader
	buffer, ahead []parquet.Value
}

// fill makes sure that some values are ahead.
func (c *flatColumn) fill() (err error) {
	for len(c.ahead) == 0 {
		if c.page == nil {
			if c.page, err = c.pages.ReadPage(); err != nil {
				return err
			}
			c.values = c.page.Values()
		}
		n, err := c.values.ReadValues(c.buffer)
		if c.ahead = c.buffer[:n]; n > 0 {
			break
		}
		if !errors.Is(err, io.EOF) {
			return errors.Join(err, io.ErrNoProgress)
		}
		parquet.Release(c.page)
		c.page = nil
	}
	return nil
}
