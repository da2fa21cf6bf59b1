package dataset

import (
	"errors"
	"fmt"
	"io"
	"math/big"

	"github.com/parquet-go/parquet-go"

	"github.com/polyomega/polyomega/internal/exact"
	"github.com/polyomega/polyomega/internal/format/param"
)

// cursor walks down one leaf column of a file, a row at a time, and holds one page of it. Its
// accessors describe the current row. They panic on a value of the wrong form; see scan.
type cursor struct {
	name   string
	depth  int // of lists
	empty  int // the definition level of an empty outermost list; a lower one means NULL
	pages  parquet.Pages
	page   parquet.Page
	values parquet.ValueReader
	buffer []parquet.Value
	ahead  []parquet.Value // read from the page and not yet used
	row    []parquet.Value
}

// newCursor returns the cursor of a column that is a value or lists of values. The columns above it
// that may be NULL number nullable.
func newCursor(column *parquet.Column, nullable int) *cursor {
	c := &cursor{name: column.Name(), empty: nullable, buffer: make([]parquet.Value, 1024)}
	if column.Optional() {
		c.empty++
	}
	for !column.Leaf() {
		column = column.Columns()[0]
	}
	c.depth, c.pages = column.MaxRepetitionLevel(), column.Pages()
	return c
}

// next moves to the next row.
func (c *cursor) next() error {
	c.row = c.row[:0]
	for {
		if len(c.ahead) == 0 {
			// Strings point into the page, which fill may give back.
			for i, value := range c.row {
				c.row[i] = value.Clone()
			}
			if err := c.fill(); errors.Is(err, io.EOF) && len(c.row) > 0 {
				return nil
			} else if err != nil {
				return fmt.Errorf("column %s: %w", c.name, err)
			}
		}
		n := 0
		if len(c.row) == 0 {
			n = 1
		}
		for c.depth > 0 && n < len(c.ahead) && c.ahead[n].RepetitionLevel() != 0 {
			n++
		}
		c.row, c.ahead = append(c.row, c.ahead[:n]...), c.ahead[n:]
		if c.depth == 0 || len(c.ahead) > 0 {
			return nil
		}
	}
}

func (c *cursor) fill() error {
	for {
		if c.page != nil {
			n, err := c.values.ReadValues(c.buffer)
			if n > 0 {
				c.ahead = c.buffer[:n]
				return nil
			}
			if !errors.Is(err, io.EOF) {
				return errors.Join(err, io.ErrNoProgress)
			}
			parquet.Release(c.page)
			c.page = nil
		}
		page, err := c.pages.ReadPage()
		if err != nil {
			return err
		}
		c.page, c.values = page, page.Values()
	}
}

func (c *cursor) null() bool    { return c.row[0].DefinitionLevel() < c.empty }
func (c *cursor) int64() int64  { return c.row[0].Int64() }
func (c *cursor) int() int      { return int(c.row[0].Int32()) }
func (c *cursor) boolean() bool { return c.row[0].Boolean() }

func (c *cursor) text() string {
	if c.null() {
		return ""
	}
	return c.row[0].String()
}

// entries returns the values in a list.
func (c *cursor) entries() []parquet.Value {
	if c.row[0].DefinitionLevel() <= c.empty {
		return nil
	}
	return c.row
}

// lists returns the inner lists of a list of lists.
func (c *cursor) lists() [][]parquet.Value {
	var lists [][]parquet.Value
	for rest := c.entries(); len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].RepetitionLevel() == 2 {
			n++
		}
		if rest[0].IsNull() {
			lists = append(lists, nil)
		} else {
			lists = append(lists, rest[:n])
		}
		rest = rest[n:]
	}
	return lists
}

// or returns whichever of a wide column and its twin holds the value.
func (c *cursor) or(twin *cursor) *cursor {
	if c.null() == twin.null() {
		panic(fmt.Sprintf("exactly one of %s and %s must be NULL", c.name, twin.name))
	}
	if c.null() {
		return twin
	}
	return c
}

func (c *cursor) integer() exact.Int   { return toInteger(c.row[0]) }
func (c *cursor) vector() exact.Vector { return toVector(c.entries()) }

// param returns the value of a parameter.
func (c *cursor) param() param.Value {
	switch {
	case c.null():
		return param.Value{}
	case c.depth > 0:
		return param.Value{Kind: param.List, List: convert(c.entries(), parquet.Value.Int64)}
	case c.row[0].Kind() == parquet.Int64:
		return param.Value{Kind: param.Integer, Integer: c.int64()}
	}
	return param.Value{Kind: param.Text, Text: c.text()}
}

func toInteger(v parquet.Value) exact.Int {
	if v.Kind() == parquet.Int64 {
		return exact.New(v.Int64())
	}
	x, ok := exact.Parse(v.String())
	if !ok {
		panic(fmt.Sprintf("%q is not an integer", v.String()))
	}
	return x
}

func toVector(values []parquet.Value) exact.Vector { return convert(values, toInteger) }

func toRationals(values []parquet.Value) []exact.Rat {
	return convert(values, func(v parquet.Value) exact.Rat {
		r, ok := new(big.Rat).SetString(v.String())
		if !ok {
			panic(fmt.Sprintf("%q is not a fraction", v.String()))
		}
		return exact.NewRat(exact.FromBig(r.Num()), exact.FromBig(r.Denom()))
	})
}

func convert[From, To any](from []From, f func(From) To) []To {
	to := make([]To, len(from))
	for i, value := range from {
		to[i] = f(value)
	}
	return to
}
