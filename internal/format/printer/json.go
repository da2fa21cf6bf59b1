package printer

import (
	"encoding/json"
	"io"

	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/laurent"
)

// document is the JSON form. Its keys and types follow the dataset's columns: counts and
// coefficients are strings, since they outgrow the numbers of most readers.
type document struct {
	Variables []string      `json:"variables"`
	Free      []int         `json:"free,omitzero"`
	Grading   []json.Number `json:"grading,omitzero"`
	*countFields
	*seriesFields
	*quasipolynomialFields
	Cones      []coneFields    `json:"cones,omitzero"`
	NormalForm *fractionFields `json:"normal_form,omitzero"`
	Solutions  [][]json.Number `json:"solutions,omitzero"`
	*fractionFields
}

func newDocument(s *system.System) *document {
	d := &document{Variables: variableNames(s), Free: []int{}, Grading: numbers(s.Weights())}
	for i := range s.Variables {
		if s.IsFree(i) {
			d.Free = append(d.Free, i)
		}
	}
	return d
}

func (d *document) write(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(d)
}

type fractionFields struct {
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

func newFractionFields(names []string, q laurent.Quotient) *fractionFields {
	q = readingOrder(q)
	fields := &fractionFields{newNotation(Text, names).ordered(q), terms(q.Numerator), []factorFields{}}
	for _, factor := range q.Denominator {
		fields.Denominator = append(fields.Denominator, factorFields{terms(factor.Base), factor.Exponent})
	}
	return fields
}

func terms(p laurent.Polynomial) []termFields {
	fields := make([]termFields, len(p))
	for i, t := range p {
		fields[i] = termFields{t.Coefficient.String(), numbers(t.Exponent)}
	}
	return fields
}

func number(x exact.Int) json.Number { return json.Number(x.String()) }

func numbers(v exact.Vector) []json.Number {
	list := make([]json.Number, len(v))
	for i, x := range v {
		list[i] = number(x)
	}
	return list
}

func numberRows(m exact.Matrix) [][]json.Number {
	rows := make([][]json.Number, len(m))
	for i, row := range m {
		rows[i] = numbers(row)
	}
	return rows
}
