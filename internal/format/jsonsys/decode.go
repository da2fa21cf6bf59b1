package jsonsys

import (
	"slices"
	"strings"

	"github.com/polyomega/polyomega/internal/format/param"
	"github.com/polyomega/polyomega/internal/format/source"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

// Record is a system with the labels that its JSON form may carry.
type Record struct {
	System *system.System
	Name   string
	Params []Param
}

// Param is one entry of a record's params.
type Param struct {
	Name  string
	Value param.Value
}

// Decode reads one system, as [Append] or a user wrote it.
func Decode(text string) (*system.System, error) {
	record, err := Parse(&source.File{Text: text})
	return record.System, err
}

var (
	systemKeys     = []string{"name", "params", "variables", "A", "b", "A_eq", "b_eq", "congruences", "free", "grading"}
	congruenceKeys = []string{"a", "b", "mod"}
)

// Parse reads a file that holds exactly one record.
func Parse(file *source.File) (_ Record, err error) {
	defer work.Catch(&err)
	d := decoder{system: new(system.System)}
	d.File = file
	d.integers = make(exact.Vector, 0, min(strings.Count(file.Text, ",")+1, 1<<16))
	start := d.Skip()
	d.object(`a system such as {"A": [[2, 3]], "b": [5]}`, systemKeys, d.member)
	if !d.Done() {
		d.Expected("the end of the system")
	}
	s := d.system
	if d.widthFrom == "" {
		d.Fail(start, `no row shows the number of variables; add "variables"`)
	}
	d.setRightSides(s.Inequalities, d.b, "A", "b")
	d.setRightSides(s.Equations, d.bEq, "A_eq", "b_eq")
	d.setFree()
	d.Check(start, source.CheckSize(len(s.Inequalities)+len(s.Equations)+len(s.Congruences), s.Variables))
	return Record{s, d.name, d.params}, nil
}

type decoder struct {
	scanner
	system       *system.System
	name         string
	params       []Param
	widthFrom    string // the key that showed the number of variables first
	b, bEq, free placed // these can be checked only when all keys are in
}

// placed is a list and its offset, which is 0 if the key is absent.
type placed struct {
	at     int
	values exact.Vector
}

func (d *decoder) member(key string) {
	s := d.system
	switch key {
	case "name":
		d.name = d.text("a name in double quotes")
	case "params":
		d.object(`an object such as {"n": 3}`, nil, d.param)
	case "variables":
		d.variables()
	case "A":
		s.Inequalities = d.rows(key)
	case "A_eq":
		s.Equations = d.rows(key)
	case "b":
		d.b = placed{d.Skip(), d.vector()}
	case "b_eq":
		d.bEq = placed{d.Skip(), d.vector()}
	case "congruences":
		d.list("a list of congruences", d.congruence)
	case "free":
		d.free = placed{d.Skip(), d.vector()}
	case "grading":
		s.Grading = d.row(key)
	}
}

func (d *decoder) param(name string) {
	var value param.Value
	switch next := d.Peek(); {
	case next == '"':
		value = param.Value{Kind: param.Text, Text: d.text("")}
	case next == '[':
		value = param.FromVector(d.vector())
	case next == '-' || '0' <= next && next <= '9':
		value = param.FromInt(d.integer())
	default:
		d.Expected("an integer, a list of integers or a string")
	}
	d.params = append(d.params, Param{name, value})
}

func (d *decoder) variables() {
	at := d.Skip()
	if d.Peek() != '[' {
		count, ok := d.integer().Int64()
		if !ok || count < 0 || count > source.MaxVariables {
			d.Fail(at, "the number of variables must be from 0 to the limit of %d", source.MaxVariables)
		}
		d.setWidth(at, "variables", int(count))
		return
	}
	var names []string
	d.list("", func() {
		at := d.Skip()
		name := d.text("a variable's name in double quotes")
		if name == "" || slices.Contains(names, name) {
			d.Fail(at, "the name %s is empty or given twice", source.Quote(name))
		}
		names = append(names, name)
		d.Check(at, source.CheckSize(0, len(names)))
	})
	d.system.Names = names
	d.setWidth(at, "variables", len(names))
}

func (d *decoder) setWidth(at int, key string, width int) {
	switch {
	case d.widthFrom == "":
		d.system.Variables, d.widthFrom = width, key
	case width == d.system.Variables:
	case key == d.widthFrom:
		d.Fail(at, "ragged rows: this row of %q has length %d, but the first has length %d", key, width, d.system.Variables)
	default:
		d.Fail(at, "%q has length %d here, but %q shows %d variables", key, width, d.widthFrom, d.system.Variables)
	}
}

func (d *decoder) row(key string) exact.Vector {
	at := d.Skip()
	row := d.vector()
	d.setWidth(at, key, len(row))
	return row
}

func (d *decoder) rows(key string) (rows []system.Row) {
	d.list("a list of rows", func() {
		d.Check(d.At, source.CheckSize(len(rows)+1, d.system.Variables))
		rows = append(rows, system.Row{A: d.row(key)})
	})
	return rows
}

func (d *decoder) congruence() {
	const example = `{"a": [1, 0], "b": 1, "mod": 2}`
	var c system.Congruence
	start, hasRow := d.Skip(), false
	d.object("a congruence such as "+example, congruenceKeys, func(key string) {
		switch at := d.Skip(); key {
		case "a":
			c.A, hasRow = d.row("congruences"), true
		case "b":
			c.B = d.integer()
		case "mod":
			if c.Modulus = d.integer(); c.Modulus.Sign() <= 0 {
				d.Fail(at, "the modulus must be positive")
			}
		}
	})
	if !hasRow || c.Modulus.IsZero() {
		d.Fail(start, `a congruence needs "a" and "mod", as in %s`, example)
	}
	d.system.Congruences = append(d.system.Congruences, c)
}

func (d *decoder) setRightSides(rows []system.Row, b placed, leftKey, rightKey string) {
	if b.at != 0 && len(b.values) != len(rows) {
		d.Fail(b.at, "%q has length %d, but the number of rows in %q is %d", rightKey, len(b.values), leftKey, len(rows))
	}
	for i, value := range b.values {
		rows[i].B = value
	}
}

func (d *decoder) setFree() {
	s := d.system
	for _, position := range d.free.values {
		i, ok := position.Int64()
		if !ok || i < 0 || i >= int64(s.Variables) {
			d.Fail(d.free.at, `"free" holds %v, but positions run from 0 to %d`, position, s.Variables-1)
		}
		if s.Free == nil {
			s.Free = make([]bool, s.Variables)
		}
		s.Free[i] = true
	}
}
