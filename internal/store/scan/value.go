package scan

// What a cursor's current row holds. A value of the wrong form is a panic, for guarded to catch.

import (
	"fmt"
	"math"
	"strconv"

	"github.com/parquet-go/parquet-go"

	"github.com/polyomega/polyomega/internal/format/cell"
	"github.com/polyomega/polyomega/internal/format/param"
	"github.com/polyomega/polyomega/internal/num/exact"
)

func (c *cursor) null() bool { return c.empty > 0 && c.definitions[c.level.from] < c.empty }

// rowWords returns the row's values, which the next row may overwrite. A column of text has none.
func (c *cursor) rowWords() []int64 {
	if c.kind == parquet.ByteArray {
		return nil
	}
	return c.words[c.value.from:c.value.to]
}

// int64 returns 0 for NULL.
func (c *cursor) int64() int64 {
	if c.null() {
		return 0
	}
	return c.rowWords()[0]
}

func (c *cursor) int() int       { return int(c.int64()) }
func (c *cursor) boolean() bool  { return c.int64() != 0 }
func (c *cursor) float() float64 { return math.Float64frombits(uint64(c.int64())) }

func (c *cursor) int64s() []int64 { return append([]int64{}, c.rowWords()...) }

func (c *cursor) booleans() []bool {
	return convert(c.rowWords(), func(word int64) bool { return word != 0 })
}

func (c *cursor) text() string {
	if c.null() {
		return ""
	}
	return c.texts[c.value.from:c.value.to][0]
}

// lists returns where the values of each inner list of a list of lists are.
func (c *cursor) lists() (lists []span) {
	if c.definitions[c.level.from] <= c.empty {
		return nil
	}
	at := c.value.from
	for level := c.level.from; level < c.level.to; level++ {
		if c.repetitions[level] < 2 {
			lists = append(lists, span{at, at})
		}
		if c.definitions[level] == c.present {
			at++
			lists[len(lists)-1].to = at
		}
	}
	return lists
}

func (c *cursor) integer() exact.Int {
	if c.kind != parquet.ByteArray {
		return exact.New(c.int64())
	}
	return parseInteger(c.text())
}

func (c *cursor) vector() exact.Vector { return c.vectorAt(c.value) }

func (c *cursor) vectorAt(s span) exact.Vector {
	if c.kind != parquet.ByteArray {
		return convert(c.words[s.from:s.to], exact.New)
	}
	return convert(c.texts[s.from:s.to], parseInteger)
}

// cell returns the row's value as one of the field.
func (c *cursor) cell(field *cell.Field) cell.Cell {
	value := cell.Cell{Field: field}
	if c.depth != field.Depth {
		panic("column " + c.name + " has another type")
	}
	add := func(s span) {
		for i := s.from; i < s.to; i++ {
			if leaf := c.leaf(i); !value.Add(leaf) || c.kind == parquet.ByteArray && field.Leaf < cell.Integer {
				panic(fmt.Sprintf("column %s cannot hold %q", c.name, leaf))
			}
		}
	}
	if c.depth < 2 {
		add(c.value)
		return value
	}
	for _, list := range c.lists() {
		add(list)
		value.EndList()
	}
	return value
}

func (c *cursor) leaf(i int) string {
	switch c.kind {
	case parquet.ByteArray:
		return c.texts[i]
	case parquet.Boolean:
		return strconv.FormatBool(c.words[i] != 0)
	}
	return strconv.FormatInt(c.words[i], 10)
}

// param returns the value of a parameter.
func (c *cursor) param() param.Value {
	switch {
	case c.null():
		return param.Value{}
	case c.depth > 0:
		return param.Value{Kind: param.List, List: c.int64s()}
	case c.kind == parquet.Int64:
		return param.Value{Kind: param.Integer, Integer: c.int64()}
	}
	return param.Value{Kind: param.Text, Text: c.text()}
}

// twins is a column of integers or of lists of them, and the column that has those too wide for it.
type twins struct{ narrow, wide *cursor }

// holder returns whichever has the row's value.
func (t twins) holder() *cursor {
	if t.narrow.null() == t.wide.null() {
		panic(fmt.Sprintf("exactly one of %s and %s must be NULL", t.narrow.name, t.wide.name))
	}
	if t.narrow.null() {
		return t.wide
	}
	return t.narrow
}

// words returns the row's values, and false unless they are in the narrow column alone.
func (t twins) words() (words []int64, ok bool) {
	return t.narrow.rowWords(), !t.narrow.null() && t.wide.null()
}

func parseInteger(text string) exact.Int {
	x, ok := exact.Parse(text)
	if !ok {
		panic(fmt.Sprintf("%q is not an integer", text))
	}
	return x
}

func convert[From, To any](from []From, f func(From) To) []To {
	to := make([]To, len(from))
	for i, value := range from {
		to[i] = f(value)
	}
	return to
}
