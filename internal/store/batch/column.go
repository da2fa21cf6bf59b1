package batch

import (
	"slices"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/bitutil"
	"github.com/apache/arrow/go/v15/arrow/memory"

	"github.com/polyomega/polyomega/internal/num/exact"
)

// column collects the values of an Arrow array in slices that are reused, and wraps them without a
// copy. Arrow's own builders are several times slower. Only the slices of its type are used.
type column struct {
	name     string
	kind     arrow.DataType
	id       arrow.Type
	length   int
	nulls    [][2]int // the runs [from, to) of NULLs
	int64s   []int64
	int32s   []int32
	float64s []float64
	bools    []bool
	text     []byte
	offsets  []int32 // of a string in text, or of a list in its one child; the first is 0
	children []*column
}

func newColumns(fields []arrow.Field) []*column {
	columns := make([]*column, len(fields))
	for i, field := range fields {
		c := &column{name: field.Name, kind: field.Type, id: field.Type.ID()}
		if c.id == arrow.STRING || c.id == arrow.LIST {
			c.offsets = []int32{0}
		}
		if nested, ok := c.kind.(arrow.NestedType); ok {
			c.children = newColumns(nested.Fields())
		}
		columns[i] = c
	}
	return columns
}

func (c *column) addInt64(v int64)     { c.int64s = append(c.int64s, v); c.length++ }
func (c *column) addInt(v int)         { c.int32s = append(c.int32s, int32(v)); c.length++ }
func (c *column) addFloat64(v float64) { c.float64s = append(c.float64s, v); c.length++ }
func (c *column) addBool(v bool)       { c.bools = append(c.bools, v); c.length++ }
func (c *column) addText(v string)     { c.text = append(c.text, v...); c.endAt(len(c.text)) }

// addInteger adds x in decimal to a string column, or else as the word that it must be.
func (c *column) addInteger(x exact.Int) {
	if c.id == arrow.STRING {
		c.text = x.Append(c.text)
		c.endAt(len(c.text))
		return
	}
	c.addInt64(x.Word())
}

func (c *column) addVector(v exact.Vector) { addList(c, v, (*column).addInteger) }

func addList[T any](c *column, entries []T, add func(*column, T)) {
	for _, entry := range entries {
		add(c.children[0], entry)
	}
	c.endList()
}

func (c *column) endList() { c.endAt(c.children[0].length) }

func addOptional[T any](c *column, value T, valid bool, add func(*column, T)) {
	if valid {
		add(c, value)
	} else {
		c.addNulls(1)
	}
}

// endAt ends a string or a list.
func (c *column) endAt(offset int) { c.offsets = append(c.offsets, int32(offset)); c.length++ }

// growInt64s adds n values and returns them to be filled in.
func (c *column) growInt64s(n int) []int64 {
	c.length += n
	return grow(&c.int64s, n)
}

// growLists adds n lists of the given size and returns their entries to be filled in.
func (c *column) growLists(n, size int) []int64 {
	end := int32(c.children[0].length)
	offsets := grow(&c.offsets, n)
	for i := range offsets {
		end += int32(size)
		offsets[i] = end
	}
	c.length += n
	return c.children[0].growInt64s(n * size)
}

// grow lengthens *s by n entries and returns them, with whatever they held before.
func grow[T any](s *[]T, n int) []T {
	*s = slices.Grow(*s, n)[:len(*s)+n]
	return (*s)[len(*s)-n:]
}

func fill[T any](s []T, value T) {
	for i := range s {
		s[i] = value
	}
}

// addNulls adds n NULLs to a column that is not a struct.
func (c *column) addNulls(n int) {
	switch c.id {
	case arrow.INT64:
		grow(&c.int64s, n)
	case arrow.INT32:
		grow(&c.int32s, n)
	case arrow.BOOL:
		grow(&c.bools, n)
	default:
		end := c.offsets[c.length]
		fill(grow(&c.offsets, n), end)
	}
	c.markNulls(c.length, c.length+n)
	c.length += n
}

func (c *column) markNulls(from, to int) {
	if last := len(c.nulls) - 1; last >= 0 && c.nulls[last][1] == from {
		c.nulls[last][1] = to
	} else {
		c.nulls = append(c.nulls, [2]int{from, to})
	}
}

// extend adds the values of a column of the same type.
func (c *column) extend(other *column) {
	if other.length == 0 {
		return
	}
	for _, run := range other.nulls {
		c.markNulls(c.length+run[0], c.length+run[1])
	}
	if c.offsets != nil {
		base := c.offsets[c.length]
		offsets := grow(&c.offsets, other.length)
		for i, offset := range other.offsets[1:] {
			offsets[i] = base + offset
		}
	}
	c.int64s = append(c.int64s, other.int64s...)
	c.int32s = append(c.int32s, other.int32s...)
	c.float64s = append(c.float64s, other.float64s...)
	c.bools = append(c.bools, other.bools...)
	c.text = append(c.text, other.text...)
	for i, child := range c.children {
		child.extend(other.children[i])
	}
	c.length += other.length
}

// bytes returns the size of the values.
func (c *column) bytes() int {
	n := 8*(len(c.int64s)+len(c.float64s)) + 4*(len(c.int32s)+len(c.offsets)) + len(c.bools) + len(c.text)
	for _, child := range c.children {
		n += child.bytes()
	}
	return n
}

func (c *column) reset() {
	if c.length == 0 {
		return
	}
	c.length, c.nulls = 0, c.nulls[:0]
	c.int64s, c.int32s, c.float64s, c.bools, c.text = c.int64s[:0], c.int32s[:0], c.float64s[:0], c.bools[:0], c.text[:0]
	c.offsets = c.offsets[:min(1, len(c.offsets))]
	for _, child := range c.children {
		child.reset()
	}
}

// data wraps the values. The result is valid until the column changes.
func (c *column) data() arrow.ArrayData {
	buffers, nulls := []*memory.Buffer{nil}, 0
	if len(c.nulls) > 0 {
		valid := newBitmap(c.length)
		fill(valid, 0xff)
		for _, run := range c.nulls {
			bitutil.SetBitsTo(valid, int64(run[0]), int64(run[1]-run[0]), false)
			nulls += run[1] - run[0]
		}
		buffers[0] = memory.NewBufferBytes(valid)
	}
	wrap := func(b []byte) { buffers = append(buffers, memory.NewBufferBytes(b)) }
	switch c.id {
	case arrow.INT64:
		wrap(arrow.Int64Traits.CastToBytes(c.int64s))
	case arrow.INT32:
		wrap(arrow.Int32Traits.CastToBytes(c.int32s))
	case arrow.FLOAT64:
		wrap(arrow.Float64Traits.CastToBytes(c.float64s))
	case arrow.BOOL:
		bits := newBitmap(c.length)
		for i, set := range c.bools {
			bitutil.SetBitTo(bits, i, set)
		}
		wrap(bits)
	case arrow.LIST:
		wrap(arrow.Int32Traits.CastToBytes(c.offsets))
	case arrow.STRING:
		wrap(arrow.Int32Traits.CastToBytes(c.offsets))
		wrap(c.text)
	}
	var children []arrow.ArrayData
	for _, child := range c.children {
		children = append(children, child.data())
	}
	return array.NewData(c.kind, c.length, buffers, children, nulls, 0)
}

func newBitmap(bits int) []byte { return make([]byte, (bits+7)/8) }
