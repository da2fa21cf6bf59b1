package printer

import (
	"slices"
	"strings"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/laurent"
)

// longestSum is the most terms that Sage gets without parentheses between them: Python compiles a
// sum by recursion, and gives up at a depth of some thousands.
const longestSum = 200

// notation writes formulas in the syntax of one format.
type notation struct {
	format Format
	given  []string // the user's names
	names  []string // the same, as the format can read them
}

func newNotation(format Format, given []string) notation {
	return notation{format, given, spellNames(format, given)}
}

// renamed says which names had to change.
func (n notation) renamed() []string {
	var changes []string
	for i, name := range n.names {
		if name != n.given[i] {
			changes = append(changes, n.given[i]+" is written "+name)
		}
	}
	return changes
}

func (n notation) comment(text string) string {
	switch n.format {
	case Mathematica:
		return "(* " + text + " *)"
	case LaTeX:
		return "% " + text
	}
	return "# " + text
}

// power writes base^exponent, for a positive exponent.
func (n notation) power(base string, exponent exact.Int) string {
	switch {
	case exponent.Is(1):
		return base
	case n.format == LaTeX:
		return base + "^{" + exponent.String() + "}"
	}
	return base + "^" + exponent.String()
}

func (n notation) product(factors []string) string {
	switch {
	case len(factors) == 0:
		return "1"
	case n.format == LaTeX:
		return strings.Join(factors, " ")
	}
	return strings.Join(factors, "*")
}

// ratio writes the product of above over that of below.
func (n notation) ratio(above, below []string) string {
	switch {
	case len(below) == 0:
		return n.product(above)
	case n.format == LaTeX:
		return `\frac{` + n.product(above) + "}{" + n.product(below) + "}"
	case len(below) == 1:
		return n.product(above) + "/" + below[0]
	}
	return n.product(above) + "/(" + n.product(below) + ")"
}

// split returns the factors of |t| that stand above and below the line. No exponent is written
// negative, since the targets disagree on x^-1.
func (n notation) split(t laurent.Term) (above, below []string) {
	if c := t.Coefficient.Num().Abs(); !c.Is(1) {
		above = append(above, c.String())
	}
	if !t.Coefficient.IsInt() {
		below = append(below, t.Coefficient.Den().String())
	}
	for i, e := range t.Exponent {
		switch e.Sign() {
		case 1:
			above = append(above, n.power(n.names[i], e))
		case -1:
			below = append(below, n.power(n.names[i], e.Neg()))
		}
	}
	return above, below
}

// summand is a formula that binds tighter than +, and its sign.
type summand struct {
	text     string
	negative bool
}

func (n notation) term(t laurent.Term) summand {
	return summand{n.ratio(n.split(t)), t.Coefficient.Sign() < 0}
}

// sum joins summands, with space on both sides of each sign.
func (n notation) sum(summands []summand, space string) string {
	if len(summands) == 0 {
		return "0"
	}
	if n.format == Sage && len(summands) > longestSum {
		var groups []summand
		for group := range slices.Chunk(summands, longestSum) {
			groups = append(groups, summand{text: "(" + n.sum(group, space) + ")"})
		}
		return n.sum(groups, space)
	}
	var b strings.Builder
	for i, s := range summands {
		switch {
		case s.negative && i == 0:
			b.WriteString("-")
		case s.negative:
			b.WriteString(space + "-" + space)
		case i > 0:
			b.WriteString(space + "+" + space)
		}
		b.WriteString(s.text)
	}
	return b.String()
}

// inOrder writes the terms as they stand, without the zeros.
func (n notation) inOrder(terms []laurent.Term, space string) string {
	summands := make([]summand, 0, len(terms))
	for _, t := range terms {
		if t.Coefficient.Sign() != 0 {
			summands = append(summands, n.term(t))
		}
	}
	return n.sum(summands, space)
}

// sized is a term with the sum of its exponents' sizes, which a long sort should not recompute.
type sized struct {
	*laurent.Term
	size exact.Int
}

func withSize(t *laurent.Term) sized {
	s := sized{Term: t}
	for _, e := range t.Exponent {
		s.size = s.size.Add(e.Abs())
	}
	return s
}

// compare is the reading order: the constant, then by size, and x before y.
func (s sized) compare(t sized) int {
	if order := s.size.Cmp(t.size); order != 0 {
		return order
	}
	if order := t.Exponent.Compare(s.Exponent); order != 0 {
		return order
	}
	return s.Coefficient.Cmp(t.Coefficient)
}

func compareTerms(s, t laurent.Term) int { return withSize(&s).compare(withSize(&t)) }

func sorted(p laurent.Polynomial) laurent.Polynomial {
	order := make([]sized, len(p))
	for i := range p {
		order[i] = withSize(&p[i])
	}
	slices.SortFunc(order, sized.compare)
	terms := make(laurent.Polynomial, len(p))
	for i, s := range order {
		terms[i] = *s.Term
	}
	return terms
}

// readingOrder returns q with its terms and factors as they are printed. The result only serves
// printing: its polynomials are no longer sorted as package laurent needs them.
func readingOrder(q laurent.Quotient) laurent.Quotient {
	q = laurent.Quotient{Numerator: sorted(q.Numerator), Denominator: slices.Clone(q.Denominator)}
	for i, factor := range q.Denominator {
		q.Denominator[i].Base = sorted(factor.Base)
	}
	slices.SortFunc(q.Denominator, func(a, b laurent.Power) int { return slices.CompareFunc(a.Base, b.Base, compareTerms) })
	return q
}

func (n notation) quotient(q laurent.Quotient) string { return n.ordered(readingOrder(q)) }

// ordered writes a quotient that is in reading order.
func (n notation) ordered(q laurent.Quotient) string {
	if len(q.Denominator) == 0 || len(q.Numerator) == 0 {
		return n.inOrder(q.Numerator, " ")
	}
	return n.sum([]summand{n.fraction(q)}, "")
}

// fraction writes a quotient other than 0 that is in reading order, as a product.
func (n notation) fraction(q laurent.Quotient) summand {
	var above, below []string
	negative := false
	switch {
	case len(q.Numerator) == 1:
		above, below = n.split(q.Numerator[0])
		negative = q.Numerator[0].Coefficient.Sign() < 0
	case n.format == LaTeX && len(q.Denominator) > 0:
		above = []string{n.inOrder(q.Numerator, " ")}
	default:
		above = []string{"(" + n.inOrder(q.Numerator, " ") + ")"}
	}
	for _, factor := range q.Denominator {
		below = append(below, n.power("("+n.inOrder(factor.Base, "")+")", exact.New(int64(factor.Exponent))))
	}
	return summand{n.ratio(above, below), negative}
}

// linear writes the linear form with the given coefficients.
func (n notation) linear(coefficients exact.Vector) string {
	var summands []summand
	for i, c := range coefficients {
		if c.Abs().Is(1) {
			summands = append(summands, summand{n.names[i], c.Sign() < 0})
		} else if !c.IsZero() {
			summands = append(summands, summand{n.product([]string{c.Abs().String(), n.names[i]}), c.Sign() < 0})
		}
	}
	return n.sum(summands, " ")
}

// univariate writes the polynomial with the given coefficients, from the constant up, highest
// power first.
func (n notation) univariate(coefficients []exact.Rat) string {
	var terms []laurent.Term
	for i, c := range slices.Backward(coefficients) {
		terms = append(terms, laurent.Term{Coefficient: c, Exponent: exact.Ints(int64(i))})
	}
	return n.inOrder(terms, " ")
}

func decimals(v exact.Vector) []string {
	texts := make([]string, len(v))
	for i, x := range v {
		texts[i] = x.String()
	}
	return texts
}

// Term returns t in the named variables, as text for a message.
func Term(names []string, t laurent.Term) string {
	return newNotation(Text, names).inOrder([]laurent.Term{t}, "")
}
