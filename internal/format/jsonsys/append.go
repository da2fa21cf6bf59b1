// Package jsonsys reads and writes systems in their JSON form:
//
//	{"name": "demo", "params": {"k": 3}, "variables": 3, "A": [[2, 3, 0]], "b": [5],
//	 "A_eq": [[1, 1, -1]], "b_eq": [0], "congruences": [{"a": [1, 0, 0], "b": 1, "mod": 2}],
//	 "free": [2], "grading": [1, 1, 0]}
//
// Both directions are written by hand: they run once per system of a sweep, integers have any size,
// and a fault has to be shown at its place.
package jsonsys

import (
	"fmt"
	"strconv"
	"unicode/utf8"

	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
)

// Append appends s to dst on one line, leaving out the keys that would be empty. [Decode] reads it back.
func Append(dst []byte, s *system.System) []byte {
	dst = append(dst, `{"variables":`...)
	if s.Names == nil {
		dst = strconv.AppendInt(dst, int64(s.Variables), 10)
	} else {
		dst = appendList(dst, s.Names, appendString)
	}
	dst = appendRows(dst, `,"A":`, `,"b":`, s.Inequalities)
	dst = appendRows(dst, `,"A_eq":`, `,"b_eq":`, s.Equations)
	if len(s.Congruences) > 0 {
		dst = appendList(append(dst, `,"congruences":`...), s.Congruences, appendCongruence)
	}
	var free exact.Vector
	for i, isFree := range s.Free {
		if isFree {
			free = append(free, exact.New(int64(i)))
		}
	}
	if free != nil {
		dst = appendVector(append(dst, `,"free":`...), free)
	}
	if s.Grading != nil {
		dst = appendVector(append(dst, `,"grading":`...), s.Grading)
	}
	return append(dst, '}')
}

func appendList[T any](dst []byte, items []T, appendItem func([]byte, T) []byte) []byte {
	dst = append(dst, '[')
	for i, item := range items {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = appendItem(dst, item)
	}
	return append(dst, ']')
}

func appendVector(dst []byte, v exact.Vector) []byte {
	return appendList(dst, v, func(dst []byte, x exact.Int) []byte { return x.Append(dst) })
}

func appendRows(dst []byte, leftKey, rightKey string, rows []system.Row) []byte {
	if len(rows) == 0 {
		return dst
	}
	dst = appendList(append(dst, leftKey...), rows, func(dst []byte, row system.Row) []byte { return appendVector(dst, row.A) })
	return appendList(append(dst, rightKey...), rows, func(dst []byte, row system.Row) []byte { return row.B.Append(dst) })
}

func appendCongruence(dst []byte, c system.Congruence) []byte {
	dst = appendVector(append(dst, `{"a":`...), c.A)
	dst = c.B.Append(append(dst, `,"b":`...))
	dst = c.Modulus.Append(append(dst, `,"mod":`...))
	return append(dst, '}')
}

func appendString(dst []byte, s string) []byte {
	dst = append(dst, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case r < ' ':
			dst = fmt.Appendf(dst, `\u%04x`, r)
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return append(dst, '"')
}
