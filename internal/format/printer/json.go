package printer

import (
	"bufio"
	"bytes"
	"encoding/json"
	"slices"

	"github.com/polyomega/polyomega/internal/format/cell"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/laurent"
)

// Document is the members of a JSON object, in order.
type Document []member

type member struct {
	key   string
	value []byte
}

// Set adds a member whose value is made of numbers, strings, slices and structs.
func Set[T any](d *Document, key string, value T) { *d = append(*d, member{key, marshal(value)}) }

func marshal[T any](value T) []byte {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		panic(err)
	}
	return bytes.TrimSuffix(text.Bytes(), []byte("\n"))
}

// SetCells adds a member for each of the columns, with the row's cell or null.
func (d *Document) SetCells(columns []*cell.Field, row cell.Row) {
	for _, column := range columns {
		value := []byte("null")
		if c := row.Find(column.Name); c != nil {
			value = c.Append(nil, func(dst, leaf []byte) []byte {
				switch c.Leaf {
				case cell.Text:
					return append(dst, marshal(string(leaf))...)
				case cell.Integer, cell.Rational:
					return append(append(append(dst, '"'), leaf...), '"')
				}
				return append(dst, leaf...)
			})
		}
		*d = append(*d, member{column.Name, value})
	}
}

// MarshalJSON lets one document be a value in another.
func (d Document) MarshalJSON() ([]byte, error) {
	var text bytes.Buffer
	out := bufio.NewWriter(&text)
	d.write(out)
	err := out.Flush()
	return text.Bytes(), err
}

// write leaves out a key that has been written. Its errors stay in out.
func (d Document) write(out *bufio.Writer) {
	at := func(key string) int { return slices.IndexFunc(d, func(m member) bool { return m.key == key }) }
	// The first release has these two in the opposite order to that of its text, and its bytes are kept.
	if form, cones := at("normal_form"), at("cones"); 0 <= form && form < cones {
		d = slices.Concat(d[:form], d[cones:cones+1], d[form:cones], d[cones+1:])
	}
	out.WriteByte('{')
	for i, m := range d {
		if slices.ContainsFunc(d[:i], func(earlier member) bool { return earlier.key == m.key }) {
			continue
		}
		if i > 0 {
			out.WriteByte(',')
		}
		out.WriteString(`"` + m.key + `":`)
		out.Write(m.value)
	}
	out.WriteString("}\n")
}

// FractionFields is the JSON form of a fraction in several variables.
type FractionFields struct {
	Expression  string         `json:"expression"`
	Numerator   []termFields   `json:"numerator"`
	Denominator []factorFields `json:"denominator"`
}

type termFields struct {
	Coefficient string        `json:"coefficient"`
	Exponent    []json.Number `json:"exponent"`
}

type factorFields struct {
	Factor []termFields `json:"factor"`
	Power  int          `json:"power"`
}

// NewFractionFields returns q in the named variables.
func NewFractionFields(names []string, q laurent.Quotient) FractionFields {
	q = readingOrder(q)
	fields := FractionFields{NewNotation(Text, names).ordered(q), terms(q.Numerator), []factorFields{}}
	for _, factor := range q.Denominator {
		fields.Denominator = append(fields.Denominator, factorFields{terms(factor.Base), factor.Exponent})
	}
	return fields
}

func terms(p laurent.Polynomial) []termFields {
	fields := make([]termFields, len(p))
	for i, t := range p {
		fields[i] = termFields{t.Coefficient.String(), Numbers(t.Exponent)}
	}
	return fields
}

// Number returns x as a JSON number of any size.
func Number(x exact.Int) json.Number { return json.Number(x.String()) }

// Numbers is Number for each entry.
func Numbers(v exact.Vector) []json.Number {
	list := make([]json.Number, len(v))
	for i, x := range v {
		list[i] = Number(x)
	}
	return list
}

// NumberRows is Numbers for each row.
func NumberRows(m exact.Matrix) [][]json.Number {
	rows := make([][]json.Number, len(m))
	for i, row := range m {
		rows[i] = Numbers(row)
	}
	return rows
}
