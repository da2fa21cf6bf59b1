package series

import (
	"strconv"

	"github.com/polyomega/polyomega/internal/num/exact"
)

// String returns the series for reading, such as "q^2*(1 + 4*q)/((1-q)^2*(1-q^3))".
func (s Series) String() string {
	text := make([]byte, 0, 2048) // on the stack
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

// appendPolynomial needs a constant term that is not 0.
func appendPolynomial(text []byte, poly exact.Vector) []byte {
	for i, coefficient := range poly {
		switch {
		case coefficient.IsZero():
			continue
		case i == 0:
			text = coefficient.Append(text)
			continue
		case coefficient.Sign() < 0:
			text = append(text, " - "...)
		default:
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
	if coefficient.Is(-1) {
		text = append(text, '-')
	} else if !coefficient.Is(1) {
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
