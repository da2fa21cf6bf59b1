package genfun

import (
	"slices"
	"strconv"

	"github.com/polyomega/polyomega/internal/exact"
	"github.com/polyomega/polyomega/internal/modular"
	"github.com/polyomega/polyomega/internal/work"
)

// Series is q^Shift (Numerator[0] + Numerator[1] q + ...) / prod (1 - q^e) over e in Denominator,
// in canonical form. The zero value is the series of the empty set.
type Series struct {
	Shift       exact.Int
	Numerator   exact.Vector
	Denominator []int64 // ascending
}

// Polynomial returns the series of a finite set that has counts[e] points of degree offset + e.
func Polynomial(c *work.Control, offset exact.Int, counts map[int64]exact.Int) Series {
	var degrees []int64
	for e, count := range counts {
		if !count.IsZero() {
			degrees = append(degrees, e)
		}
	}
	if len(degrees) == 0 {
		return Series{}
	}
	low, high := slices.Min(degrees), slices.Max(degrees)
	length := checkLength(exact.New(high).Sub(exact.New(low)).Add(exact.One))
	c.Afford(16*int64(length), "the series")
	numerator := make(exact.Vector, length)
	for _, e := range degrees {
		numerator[e-low] = counts[e]
	}
	return Series{Shift: offset.Add(exact.New(low)), Numerator: numerator}
}

// Terms returns the first n coefficients, from q^Shift on.
func (s Series) Terms(n int) exact.Vector { return s.terms(work.Unlimited(), n) }

func (s Series) terms(c *work.Control, n int) exact.Vector {
	terms := make(exact.Vector, n)
	copy(terms, s.Numerator)
	for _, e := range s.Denominator {
		c.Check()
		divideBinomial(terms, e)
	}
	return terms
}

// truncated returns the polynomial of the terms up to the given degree, perhaps with zeros at its end.
func (s Series) truncated(c *work.Control, highest exact.Int) Series {
	if len(s.Numerator) == 0 || highest.Cmp(s.Shift) < 0 {
		return Series{}
	}
	length := checkLength(highest.Sub(s.Shift).Add(exact.One))
	c.Afford(int64(length)*int64(64+8*len(s.Denominator)), "the series")
	return Series{Shift: s.Shift, Numerator: s.terms(c, length)}
}

// PoleOrder returns the order of the pole at q = 1.
func (s Series) PoleOrder() int {
	order, poly := len(s.Denominator), s.Numerator.Clone()
	for ; order > 0; order-- {
		if divideBinomial(poly, 1); !poly[len(poly)-1].IsZero() {
			break
		}
	}
	return order
}

// String returns the series for reading, such as "q^2*(1 + 4*q)/((1-q)^2*(1-q^3))".
func (s Series) String() string {
	text := make([]byte, 0, 16+8*len(s.Numerator)+10*len(s.Denominator))
	switch {
	case len(s.Numerator) == 0:
		return "0"
	case len(s.Numerator) == 1:
		text = appendTerm(text, s.Numerator[0], s.Shift)
	case s.Shift.IsZero() && len(s.Denominator) == 0:
		text = appendPolynomial(text, s.Numerator)
	default:
		if !s.Shift.IsZero() {
			text = append(appendTerm(text, exact.One, s.Shift), '*')
		}
		text = append(appendPolynomial(append(text, '('), s.Numerator), ')')
	}
	if len(s.Denominator) == 0 {
		return string(text)
	}
	text = append(text, '/')
	several := s.Denominator[0] != s.Denominator[len(s.Denominator)-1]
	if several {
		text = append(text, '(')
	}
	for rest := s.Denominator; len(rest) > 0; {
		e, power := rest[0], 0
		for ; len(rest) > 0 && rest[0] == e; rest = rest[1:] {
			power++
		}
		text = append(appendTerm(append(text, "(1-"...), exact.One, exact.New(e)), ')')
		if power > 1 {
			text = strconv.AppendInt(append(text, '^'), int64(power), 10)
		}
		if len(rest) > 0 {
			text = append(text, '*')
		}
	}
	if several {
		text = append(text, ')')
	}
	return string(text)
}

// appendPolynomial needs a positive constant term, which every series of a set has.
func appendPolynomial(text []byte, poly exact.Vector) []byte {
	for i, coefficient := range poly {
		switch {
		case coefficient.IsZero():
			continue
		case coefficient.Sign() < 0:
			text = append(text, " - "...)
		case i > 0:
			text = append(text, " + "...)
		}
		text = appendTerm(text, coefficient.Abs(), exact.New(int64(i)))
	}
	return text
}

func appendTerm(text []byte, coefficient, exponent exact.Int) []byte {
	if exponent.IsZero() {
		return coefficient.Append(text)
	}
	if !coefficient.Is(1) {
		text = append(coefficient.Append(text), '*')
	}
	switch {
	case exponent.Is(1):
		return append(text, 'q')
	case exponent.Sign() < 0:
		return append(exponent.Append(append(text, "q^("...)), ')')
	}
	return exponent.Append(append(text, "q^"...))
}

// times returns the product of two series, not yet in lowest terms.
func (s Series) times(c *work.Control, t Series) Series {
	if len(s.Numerator) == 0 || len(t.Numerator) == 0 {
		return Series{}
	}
	return Series{s.Shift.Add(t.Shift), multiply(c, s.Numerator, t.Numerator), slices.Concat(s.Denominator, t.Denominator)}
}

// shortFactor is the length up to which a factor is multiplied term by term. A transform costs about
// that much for each term of the product.
const shortFactor = 128

func multiply(c *work.Control, long, short exact.Vector) exact.Vector {
	length := checkLength(exact.New(int64(len(long) + len(short) - 1)))
	if len(long) < len(short) {
		long, short = short, long
	}
	if len(short) > shortFactor {
		return modular.Product(c, long, short)
	}
	product := make(exact.Vector, length)
	for i, coefficient := range short {
		c.Check()
		product[i:i+len(long)].AddMul(coefficient, long)
	}
	return product
}

// substitute returns q^offset s(q^scale), which is canonical if s is.
func (s Series) substitute(scale, offset exact.Int) Series {
	if len(s.Numerator) == 0 {
		return s
	}
	s.Shift = s.Shift.Mul(scale).Add(offset)
	if scale.Is(1) {
		return s
	}
	stretched := Series{Shift: s.Shift}
	stretched.Numerator = make(exact.Vector, checkLength(scale.Mul(exact.New(int64(len(s.Numerator)-1))).Add(exact.One)))
	for i, coefficient := range s.Numerator {
		stretched.Numerator[i*small(scale)] = coefficient
	}
	for _, e := range s.Denominator {
		stretched.Denominator = append(stretched.Denominator, checkExponent(scale.Mul(exact.New(e))))
	}
	return stretched
}

// multiplyBinomial multiplies a truncated power series by 1 - q^e.
func multiplyBinomial(series exact.Vector, e int64) {
	if e < int64(len(series)) {
		series[e:].Sub(series)
	}
}

// divideBinomial divides a truncated power series by 1 - q^e.
func divideBinomial(series exact.Vector, e int64) {
	if e < int64(len(series)) {
		series[e:].Add(series)
	}
}
