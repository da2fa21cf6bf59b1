package star

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/polyomega/polyomega/internal/format/param"
	"github.com/polyomega/polyomega/internal/format/source"
	"github.com/polyomega/polyomega/internal/num/exact"
)

// Sweep is the product of the values of the parameters, with the last one fastest.
type Sweep struct {
	Len int64

	axes   []axis
	points cartesian
}

// axis is one parameter and its values, which are known to be integers, lists of them or strings.
type axis struct {
	param.Column
	key    starlark.Value // the name, ready to be passed
	values sequence
	tuples bool // system is given lists as tuples, because that is what the job file has
}

func newAxis(name string, values sequence) (axis, error) {
	kind, err := kindOf(values)
	if kind == param.Absent {
		kind = param.Integer
	}
	a := axis{Column: param.Column{Name: name, Kind: kind}, key: starlark.String(name), values: values}
	a.tuples = values.Len() > 0 && is[starlark.Tuple](values.Index(0))
	return a, err
}

// kindOf checks the values, and returns their column's kind. It does not walk a lazy sequence.
func kindOf(values sequence) (kind param.Kind, err error) {
	if values.Len() == 0 {
		return param.Absent, nil
	}
	switch values := values.(type) {
	case progression:
		return param.FromInt(values.start).Kind.Join(param.FromInt(values.at(values.count - 1)).Kind), nil
	case cartesian:
		// Every tuple is valid and narrow if all the entries that occur in any of them are.
		var entries starlark.Tuple
		for _, factor := range values.factors {
			if listed, ok := factor.(starlark.Tuple); ok {
				entries = append(entries, listed...)
			} else {
				entries = append(entries, factor.Index(0), factor.Index(factor.Len()-1))
			}
		}
		value, err := toParam(entries)
		return value.Kind, err
	case chain:
		for _, part := range values {
			partKind, err := kindOf(part)
			if err != nil {
				return 0, err
			}
			kind = kind.Join(partKind)
		}
		return kind, nil
	}
	for i := range values.Len() {
		value, err := toParam(values.Index(i))
		if err != nil {
			return 0, err
		}
		kind = kind.Join(value.Kind)
	}
	return kind, nil
}

func toParam(v starlark.Value) (param.Value, error) {
	const allowed = "values are integers, lists of integers or strings"
	switch v := v.(type) {
	case starlark.Int:
		return param.FromInt(toInt(v)), nil
	case starlark.String:
		return param.Value{Kind: param.Text, Text: strings.ToValidUTF8(string(v), "\uFFFD")}, nil
	case starlark.Indexable:
		if v.Len() > maxElements {
			return param.Value{}, errTooLong()
		}
		var room [16]exact.Int
		vector := exact.Vector(room[:0])
		for i := range v.Len() {
			entry, ok := v.Index(i).(starlark.Int)
			if !ok {
				return param.Value{}, fmt.Errorf("%s, but a list holds %s", allowed, article(v.Index(i)))
			}
			vector = append(vector, toInt(entry))
		}
		return param.FromVector(vector), nil
	}
	return param.Value{}, fmt.Errorf("%s, but %s is %s", allowed, source.Quote(v.String()), article(v))
}

// value returns value i, which newAxis has checked.
func (a *axis) value(i int) param.Value {
	value, _ := toParam(a.values.Index(i))
	return value
}

func (s *Sweep) count() (err error) {
	factors := make([]sequence, len(s.axes))
	for i, a := range s.axes {
		factors[i] = a.values
	}
	if s.points, err = newCartesian(factors); err != nil {
		return fmt.Errorf("the sweep: %w", err)
	}
	s.Len = int64(s.points.count)
	return nil
}

func (s *Sweep) names() (names []string) {
	for _, a := range s.axes {
		names = append(names, a.Name)
	}
	return names
}

// Columns describes the parameters, in the order of params.
func (s *Sweep) Columns() (columns []param.Column) {
	for _, a := range s.axes {
		columns = append(columns, a.Column)
	}
	return columns
}

// Values returns the value of each parameter at a point.
func (s *Sweep) Values(id int64) []param.Value {
	values := make([]param.Value, len(s.axes))
	for i, v := range s.points.tuple(int(id)) {
		values[i], _ = toParam(v)
	}
	return values
}

// arguments returns a point as the keyword arguments of system. Each list is a fresh copy.
func (s *Sweep) arguments(id int64) []starlark.Tuple {
	arguments := make([]starlark.Tuple, len(s.axes))
	pairs := make(starlark.Tuple, 0, 2*len(s.axes))
	for i, v := range s.points.tuple(int(id)) {
		if list, ok := v.(starlark.Indexable); ok && !is[starlark.String](v) {
			entries := make([]starlark.Value, list.Len())
			for k := range entries {
				entries[k] = list.Index(k)
			}
			if s.axes[i].tuples {
				v = starlark.Tuple(entries)
			} else {
				v = starlark.NewList(entries)
			}
		}
		pairs = append(pairs, s.axes[i].key, v)
		arguments[i] = pairs[2*i:]
	}
	return arguments
}

// Summary shows, in a few words, the values of parameter i.
func (s *Sweep) Summary(i int) string {
	const shown = 6
	a, n := &s.axes[i], s.axes[i].values.Len()
	if p, ok := a.values.(progression); ok && p.step.Is(1) && n > 1 {
		return fmt.Sprintf("%v..%v", p.start, p.at(n-1))
	}
	var words []string
	for k := range min(n, shown) {
		words = append(words, fmt.Sprintf("%.60s", a.value(k)))
	}
	if n > shown {
		words = slices.Concat(words[:shown/2], []string{"...", fmt.Sprintf("%.60s (%d values)", a.value(n-1), n)})
	}
	return strings.Join(words, ",")
}

// Describe writes what decides parameter i at the first n points. Two sweeps that write the same
// for every parameter begin with the same n points.
func (s *Sweep) Describe(w io.Writer, i int, n int64) {
	describe(w, s.axes[i].values, s.points.used(int(n))[i])
}

// describe writes the first n values. While they are few it writes them out, so that it does not
// matter how they were spelled. A lazy sequence may be too long for that, and writes its structure.
func describe(w io.Writer, values sequence, n int) {
	const few = 1 << 14
	if n > few {
		switch values := values.(type) {
		case progression:
			fmt.Fprintln(w, "range", n, values.start, values.step)
			return
		case cartesian:
			fmt.Fprintln(w, "product", n, len(values.factors))
			for k, used := range values.used(n) {
				fmt.Fprintln(w, "factor")
				describe(w, values.factors[k], used)
			}
			return
		case chain:
			for _, part := range values {
				if used := min(n, part.Len()); used > 0 {
					describe(w, part, used)
					n -= used
				}
			}
			return
		}
	}
	for i := range n {
		value, _ := toParam(values.Index(i))
		fmt.Fprintf(w, "%d%q\n", value.Kind, value)
	}
}
