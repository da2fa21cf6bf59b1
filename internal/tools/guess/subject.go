package guess

import (
	"slices"

	"github.com/polyomega/polyomega/internal/format/cell"
	"github.com/polyomega/polyomega/internal/format/printer"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/laurent"
	rational "github.com/polyomega/polyomega/internal/num/series"
	"github.com/polyomega/polyomega/internal/question"
	"github.com/polyomega/polyomega/internal/question/product"
	"github.com/polyomega/polyomega/internal/question/refined"
	"github.com/polyomega/polyomega/internal/question/series"
	"github.com/polyomega/polyomega/internal/store/dataset"
	"github.com/polyomega/polyomega/internal/work"
)

// value is a number, or a series in the named variables.
type value struct {
	number  exact.Rat
	names   []string // nil for a number
	product laurent.Product
	opaque  bool // whether it is a series that is 0 or no product
}

func (v value) equal(w value) bool {
	return v.number.Equal(w.number) && v.opaque == w.opaque && slices.Equal(v.names, w.names) &&
		v.product.Lead.Equal(w.product.Lead) && v.product.Factors.Equal(w.product.Factors)
}

// subject is a column whose values can be guessed.
type subject struct {
	column string
	read   func(*work.Control, cell.Row) (value, bool)
}

// subjects returns the answers of a dataset that are one number, and its series. The column product says
// the same as one of the other two, where that is there.
func subjects(options dataset.Options) (all []subject) {
	for _, q := range options.Questions() {
		switch h := q.Headline; {
		case q == series.Question:
			all = append(all, subject{q.Name, readSeries})
		case q == refined.Question:
			all = append(all, subject{q.Name, readRefined})
		case q == product.Question:
			all = append(all, subject{q.Name, func(_ *work.Control, row cell.Row) (value, bool) { return readProduct(row, options) }})
		case h != nil && !q.Streamed && h.Depth == 0 && h.Leaf != cell.Boolean && h.Leaf != cell.Text:
			all = append(all, subject{h.Name, func(_ *work.Control, row cell.Row) (value, bool) {
				number, ok := cell.NewRational(h.Name).Get(row)
				return value{number: number}, ok
			}})
		}
	}
	return all
}

func seriesValue(names []string, p laurent.Product, found bool) value {
	return value{names: names, product: p, opaque: !found || p.Lead.Coefficient.Sign() == 0}
}

var byDegree = []string{"q"}

func readSeries(c *work.Control, row cell.Row) (value, bool) {
	s := series.Read(row)
	if s == nil || len(s.Numerator) > 0 && s.Numerator[0].IsZero() {
		return value{}, false
	}
	p, found := laurent.ProductOfSeries(c, rational.Series{Shift: exact.New(s.Shift), Numerator: s.Numerator, Denominator: s.Denominator})
	return seriesValue(byDegree, p, found), true
}

func readRefined(c *work.Control, row cell.Row) (value, bool) {
	a, ok := refined.Read(row)
	if !ok || len(a.Names) == 0 {
		return value{}, false
	}
	p, found := laurent.Arithmetic{Control: c, MaxTerms: rational.MaxTerms}.Product(len(a.Names), a.Fraction)
	return seriesValue(a.Names, p, found), true
}

func readProduct(row cell.Row, options dataset.Options) (value, bool) {
	a := product.Read(row)
	repeats := options.Emits(series.Question.Name) && slices.Equal(a.Names, byDegree) ||
		options.Emits(refined.Question.Name) && slices.Equal(a.Names, refined.Variables.Value(row))
	return seriesValue(a.Names, a.Product, true), a.Found && !repeats
}

func (v value) String() string {
	if v.names == nil {
		return v.number.String()
	}
	return printer.NewNotation(printer.Text, v.names).Factored(v.product)
}

// document returns the columns of a product, and if it is by degree those of its series, unless that is too long.
func (v value) document(c *work.Control, terms int) (d printer.Document) {
	add := func(q *question.Question, a question.Answer) {
		var row cell.Row
		a.Cells(&row)
		d.SetCells(slices.DeleteFunc(slices.Clone(q.Columns), func(f *cell.Field) bool { return row.Find(f.Name) == nil }), row)
	}
	if slices.Equal(v.names, byDegree) {
		work.Try(func() {
			s := v.product.Series(c)
			add(series.Question, series.Answer{Series: s, Terms: s.Terms(c, terms)})
		})
	}
	add(product.Question, product.Answer{Names: v.names, Product: v.product, Found: true})
	return d
}
