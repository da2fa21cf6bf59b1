// Package param holds the values that tell the systems of a family apart, as a dataset stores them.
package param

import (
	"strconv"
	"strings"

	"github.com/polyomega/polyomega/internal/num/exact"
)

// Kind is the type of a value or of a column.
type Kind uint8

// The kinds. Text also stands for integers past int64, and for a column of mixed kinds.
const (
	Absent Kind = iota
	Integer
	List
	Text
)

// String names the kind for a message.
func (k Kind) String() string { return [...]string{"absent", "integer", "list", "text"}[k] }

// Join returns the kind of a column that holds values of both kinds.
func (k Kind) Join(other Kind) Kind {
	switch {
	case k == Absent:
		return other
	case other == Absent || other == k:
		return k
	}
	return Text
}

// Column describes one parameter of a job.
type Column struct {
	Name string
	Kind Kind
}

// Value is one value of a parameter. Only the field that Kind names is set.
type Value struct {
	Kind    Kind
	Integer int64
	List    []int64
	Text    string
}

// FromInt returns x as a value.
func FromInt(x exact.Int) Value {
	if word, ok := x.Int64(); ok {
		return Value{Kind: Integer, Integer: word}
	}
	return Value{Kind: Text, Text: x.String()}
}

// FromVector returns v as a value.
func FromVector(v exact.Vector) Value {
	if !v.Narrow() {
		return Value{Kind: Text, Text: "[" + strings.Trim(v.String(), "()") + "]"}
	}
	list := make([]int64, len(v))
	for i, x := range v {
		list[i] = x.Word()
	}
	return Value{Kind: List, List: list}
}

// FromMatrix returns a list of lists as a value, which is text such as [[1,2],[2,3]].
func FromMatrix(rows exact.Matrix) Value {
	texts := make([]string, len(rows))
	for i, row := range rows {
		texts[i] = FromVector(row).String()
	}
	return Value{Kind: Text, Text: "[" + strings.Join(texts, ",") + "]"}
}

// In returns v as a column of the given kind stores it.
func (v Value) In(column Kind) Value {
	if column == Text && v.Kind != Absent {
		return Value{Kind: Text, Text: v.String()}
	}
	return v
}

// Append appends v to dst as 3, [1,2,3] or the text itself.
func (v Value) Append(dst []byte) []byte {
	switch v.Kind {
	case Integer:
		return strconv.AppendInt(dst, v.Integer, 10)
	case List:
		dst = append(dst, '[')
		for i, entry := range v.List {
			if i > 0 {
				dst = append(dst, ',')
			}
			dst = strconv.AppendInt(dst, entry, 10)
		}
		return append(dst, ']')
	}
	return append(dst, v.Text...)
}

// String returns what Append appends.
func (v Value) String() string { return string(v.Append(nil)) }
