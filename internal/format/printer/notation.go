package printer

import (
	"slices"
	"strings"
	"unicode"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/laurent"
)

// longestSum is the most terms that Sage and the programs get without parentheses between them: Python compiles a
// sum by recursion, and gives up at a depth of some thousands.
const longestSum = 200

// Notation writes formulas in the syntax of one format.
type Notation struct {
	Format Format
	given  []string // the user's names
	names  []string // the same, as the format can read them
}

// NewNotation returns the notation of a format in the given variables.
func NewNotation(format Format, given []string) Notation {
	return Notation{format, given, spellNames(format, given)}
}

// renamed says which names had to change.
func (n Notation) renamed() []string {
	var changes []string
	for i, name := range n.names {
		if name != n.given[i] && (n.Format != SQL || !strings.EqualFold(name, n.given[i])) {
			changes = append(changes, n.given[i]+" is written "+name)
		}
	}
	return changes
}

// Name returns variable i as the format reads it.
func (n Notation) Name(i int) string { return n.names[i] }

// Comment writes text as comments. Nothing in it, such as a user's name for a variable, ends them.
func (n Notation) Comment(text string) string {
	lines := strings.FieldsFunc(text, func(r rune) bool { return unicode.IsControl(r) && r != '\t' || r == '\u2028' || r == '\u2029' })
	for i, line := range lines {
		if strings.HasSuffix(line, `\`) {
			line += " ." // or Maple and Sage would join the next line to it
		}
		switch n.Format {
		case Mathematica: // whose comments nest
			lines[i] = "(* " + strings.ReplaceAll(strings.ReplaceAll(line, "*)", "* )"), "(*", "( *") + " *)"
		case LaTeX:
			lines[i] = "% " + line
		case SQL:
			lines[i] = "-- " + line
		default:
			lines[i] = "# " + line
		}
	}
	return strings.Join(lines, "\n")
}

// Power writes base^exponent, for a positive exponent.
func (n Notation) Power(base string, exponent exact.Int) string {
	switch {
	case exponent.Is(1):
		return base
	case n.Format == LaTeX:
		return base + "^{" + exponent.String() + "}"
	case n.Format == Python:
		return base + "**" + exponent.String()
	}
	return base + "^" + exponent.String()
}

// Product joins factors that bind tighter than *.
func (n Notation) Product(factors []string) string {
	switch {
	case len(factors) == 0:
		return "1"
	case n.Format == LaTeX:
		return strings.Join(factors, " ")
	}
	return strings.Join(factors, "*")
}

// Ratio writes the product of above over that of below.
func (n Notation) Ratio(above, below []string) string {
	switch {
	case len(below) == 0:
		return n.Product(above)
	case n.Format == LaTeX:
		return `\frac{` + n.Product(above) + "}{" + n.Product(below) + "}"
	case len(below) == 1:
		return n.Product(above) + "/" + below[0]
	}
	return n.Product(above) + "/(" + n.Product(below) + ")"
}

// split returns the factors of |t| that stand above and below the line. No exponent is written
// negative, since the targets disagree on x^-1.
func (n Notation) split(t laurent.Term) (above, below []string) {
	if c := t.Coefficient.Num().Abs(); !c.Is(1) {
		above = append(above, c.String())
	}
	if !t.Coefficient.IsInt() {
		below = append(below, t.Coefficient.Den().String())
	}
	for i, e := range t.Exponent {
		switch e.Sign() {
		case 1:
			above = append(above, n.Power(n.names[i], e))
		case -1:
			below = append(below, n.Power(n.names[i], e.Neg()))
		}
	}
	return above, below
}

// Summand is a formula that binds tighter than +, and its sign.
type Summand struct {
	Text     string
	Negative bool
}

// Term writes a term in the variables.
func (n Notation) Term(t laurent.Term) Summand {
	return Summand{n.Ratio(n.split(t)), t.Coefficient.Sign() < 0}
}

// Sum joins summands, with space on both sides of each sign.
func (n Notation) Sum(summands []Summand, space string) string {
	if len(summands) == 0 {
		return "0"
	}
	if (n.Format == Sage || n.Format.IsProgram()) && len(summands) > longestSum {
		var groups []Summand
		for group := range slices.Chunk(summands, longestSum) {
			groups = append(groups, Summand{Text: "(" + n.Sum(group, space) + ")"})
		}
		return n.Sum(groups, space)
	}
	var b strings.Builder
	for i, s := range summands {
		switch {
		case s.Negative && i == 0:
			b.WriteString("-")
		case s.Negative:
			b.WriteString(space + "-" + space)
		case i > 0:
			b.WriteString(space + "+" + space)
		}
		b.WriteString(s.Text)
	}
	return b.String()
}

// InOrder writes the terms as they stand, without the zeros.
func (n Notation) InOrder(terms []laurent.Term, space string) string {
	summands := make([]Summand, 0, len(terms))
	for _, t := range terms {
		if t.Coefficient.Sign() != 0 {
			summands = append(summands, n.Term(t))
		}
	}
	return n.Sum(summands, space)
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

// Fraction writes a quotient other than 0 as a product.
func (n Notation) Fraction(q laurent.Quotient) Summand { return n.fraction(readingOrder(q)) }

// Quotient writes a quotient, with its terms and factors in reading order.
func (n Notation) Quotient(q laurent.Quotient) string { return n.ordered(readingOrder(q)) }

// ordered writes a quotient that is in reading order.
func (n Notation) ordered(q laurent.Quotient) string {
	if len(q.Denominator) == 0 || len(q.Numerator) == 0 {
		return n.InOrder(q.Numerator, " ")
	}
	return n.Sum([]Summand{n.fraction(q)}, "")
}

// fraction writes a quotient other than 0 that is in reading order, as a product.
func (n Notation) fraction(q laurent.Quotient) Summand {
	var above, below []string
	negative := false
	switch {
	case len(q.Numerator) == 1:
		above, below = n.split(q.Numerator[0])
		negative = q.Numerator[0].Coefficient.Sign() < 0
	case n.Format == LaTeX && len(q.Denominator) > 0:
		above = []string{n.InOrder(q.Numerator, " ")}
	default:
		above = []string{"(" + n.InOrder(q.Numerator, " ") + ")"}
	}
	for _, factor := range q.Denominator {
		below = append(below, n.Power("("+n.InOrder(factor.Base, "")+")", exact.New(int64(factor.Exponent))))
	}
	return Summand{n.Ratio(above, below), negative}
}

// Linear writes the linear form with the given coefficients.
func (n Notation) Linear(coefficients exact.Vector) string {
	var summands []Summand
	for i, c := range coefficients {
		if c.Abs().Is(1) {
			summands = append(summands, Summand{n.names[i], c.Sign() < 0})
		} else if !c.IsZero() {
			summands = append(summands, Summand{n.Product([]string{c.Abs().String(), n.names[i]}), c.Sign() < 0})
		}
	}
	return n.Sum(summands, " ")
}

// Univariate writes the polynomial with the given coefficients, from the constant up, highest
// power first.
func (n Notation) Univariate(coefficients []exact.Rat) string {
	var terms []laurent.Term
	for i, c := range slices.Backward(coefficients) {
		terms = append(terms, laurent.Term{Coefficient: c, Exponent: exact.Ints(int64(i))})
	}
	return n.InOrder(terms, " ")
}

// Decimals returns the digits of each entry.
func Decimals(v exact.Vector) []string {
	texts := make([]string, len(v))
	for i, x := range v {
		texts[i] = x.String()
	}
	return texts
}

// Term returns t in the named variables, as text for a message.
func Term(names []string, t laurent.Term) string {
	return NewNotation(Text, names).InOrder([]laurent.Term{t}, "")
}
