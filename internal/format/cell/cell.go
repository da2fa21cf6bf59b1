// Package cell holds answers as named cells, the one form that a dataset stores, that JSON prints and
// that the tools read. A question declares typed [Column] values, and all others need no types.
package cell

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/polyomega/polyomega/internal/num/exact"
)

// Leaf is the type of the single values in a cell.
type Leaf int8

// The leaves, with their types in a dataset and in JSON.
const (
	Boolean  Leaf = iota // BOOLEAN
	Int32                // INTEGER; a number
	Int64                // BIGINT; a number, which JSON alone takes at any size
	Integer              // VARCHAR; a string of digits, since it outgrows the numbers of most readers
	Rational             // VARCHAR; a string, an integer or "p/q"
	Text                 // VARCHAR; a string
)

// Field is the name and the type of a column.
type Field struct {
	Name  string
	Leaf  Leaf
	Depth int // 0 for one leaf, 1 for a list of them, 2 for a list of lists
}

// Cell is a value that is not NULL. Every leaf is held as its text.
type Cell struct {
	*Field
	text  []byte
	ends  []int // of each leaf, in text
	lists []int // of each inner list, in the leaves
}

// Len returns the number of leaves.
func (c *Cell) Len() int { return len(c.ends) }

// Bytes returns the length of all leaves together.
func (c *Cell) Bytes() int { return len(c.text) }

// At returns leaf i. Do not change it.
func (c *Cell) At(i int) []byte {
	if i == 0 {
		return c.text[:c.ends[0]]
	}
	return c.text[c.ends[i-1]:c.ends[i]]
}

// Lists returns, at depth 2, the number of leaves up to the end of each inner list.
func (c *Cell) Lists() []int { return c.lists }

// Add appends a leaf, and reports whether it has the form that the field asks for.
func (c *Cell) Add(leaf string) bool {
	c.end(append(c.text, leaf...))
	switch c.Leaf {
	case Boolean:
		return leaf == "true" || leaf == "false"
	case Text:
		return true
	}
	num, den, fraction := strings.Cut(strings.TrimPrefix(leaf, "-"), "/")
	return digits(num) && (!fraction || c.Leaf == Rational && digits(den) && strings.Trim(den, "0") != "")
}

func digits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

// EndList ends an inner list.
func (c *Cell) EndList() { c.lists = append(c.lists, len(c.ends)) }

func (c *Cell) end(text []byte) { c.text, c.ends = text, append(c.ends, len(text)) }

// Word returns leaf i of a Boolean, Int32 or Int64 field, and false if the type does not hold it.
func (c *Cell) Word(i int) (int64, bool) {
	if c.Leaf == Boolean {
		if c.At(i)[0] == 't' {
			return 1, true
		}
		return 0, true
	}
	word, err := strconv.ParseInt(string(c.At(i)), 10, 64)
	return word, err == nil && (c.Leaf == Int64 || math.MinInt32 <= word && word <= math.MaxInt32)
}

// Overflow returns an error for the first leaf that a dataset's column cannot hold, or nil.
func (c *Cell) Overflow() error {
	for i := 0; i < c.Len() && (c.Leaf == Int32 || c.Leaf == Int64); i++ {
		if _, fits := c.Word(i); !fits {
			return fmt.Errorf("%s cannot hold %s", c.Name, c.At(i))
		}
	}
	return nil
}

func (c *Cell) integer(i int) exact.Int {
	x, _ := exact.Parse(string(c.At(i))) // Add has checked the form
	return x
}

func (c *Cell) rational(i int) exact.Rat {
	above, below, fraction := strings.Cut(string(c.At(i)), "/")
	num, _ := exact.Parse(above)
	if !fraction {
		return num.Rat()
	}
	den, _ := exact.Parse(below)
	return exact.NewRat(num, den)
}

// Append appends the cell with brackets and commas for its lists, and each leaf as leaf appends it.
func (c *Cell) Append(dst []byte, leaf func(dst, text []byte) []byte) []byte {
	list := func(from, to int) {
		dst = append(dst, '[')
		for i := from; i < to; i++ {
			if i > from {
				dst = append(dst, ',')
			}
			dst = leaf(dst, c.At(i))
		}
		dst = append(dst, ']')
	}
	switch c.Depth {
	case 0:
		return leaf(dst, c.At(0))
	case 1:
		list(0, c.Len())
		return dst
	}
	dst = append(dst, '[')
	from := 0
	for i, to := range c.lists {
		if i > 0 {
			dst = append(dst, ',')
		}
		list(from, to)
		from = to
	}
	return append(dst, ']')
}

// String returns the value without quotes, such as 14 or [[1,1/2],[0,1]].
func (c Cell) String() string {
	return string(c.Append(nil, func(dst, text []byte) []byte { return append(dst, text...) }))
}

// Row is the cells of one system. A column without a cell is NULL.
type Row []Cell

// Find returns the cell of the named column, or nil.
func (r Row) Find(name string) *Cell {
	if i := slices.IndexFunc(r, func(c Cell) bool { return c.Name == name }); i >= 0 {
		return &r[i]
	}
	return nil
}
