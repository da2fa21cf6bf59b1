package peer

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"unicode"
)

// Series writes q^shift (numerator[0] + numerator[1] q + ...) / prod (1 - q^e) for SameSeries.
func Series(shift int64, numerator []string, denominator []int64) string {
	var text strings.Builder
	fmt.Fprintf(&text, "q^%d*(0", shift)
	for power, coefficient := range numerator {
		fmt.Fprintf(&text, "+%s*q^%d", coefficient, power)
	}
	text.WriteString(")")
	for _, e := range denominator {
		fmt.Fprintf(&text, "/(1-q^%d)", e)
	}
	return text.String()
}

// SameSeries reports whether two expressions in one variable, of any name, are the same function.
// Peers print sums of thousands of fractions, so both are evaluated at one point modulo the prime
// 2^127 - 1. Equal functions always agree there; unequal ones would have to be built to.
func SameSeries(a, b string) (bool, error) {
	x, errA := evaluate(a)
	y, errB := evaluate(b)
	if err := errors.Join(errA, errB); err != nil {
		return false, err
	}
	return x.Cmp(y) == 0, nil
}

// evaluator is a recursive descent over + - * / ^ and parentheses. After its first error it has no
// text left, so every loop ends.
type evaluator struct {
	rest    string
	modulus *big.Int
	err     error
}

func evaluate(expression string) (*big.Int, error) {
	e := evaluator{rest: strings.Join(strings.Fields(expression), ""), modulus: big.NewInt(1)}
	e.modulus.Lsh(e.modulus, 127).Sub(e.modulus, big.NewInt(1))
	value := e.sum()
	if e.rest != "" {
		e.fail()
	}
	return value, e.err
}

func (e *evaluator) fail() *big.Int {
	if e.err == nil {
		e.err = fmt.Errorf("cannot read its series at %.20q", e.rest)
	}
	e.rest = ""
	return new(big.Int)
}

func (e *evaluator) take(symbol string) (ok bool) {
	e.rest, ok = strings.CutPrefix(e.rest, symbol)
	return ok
}

func (e *evaluator) takeAll(class func(rune) bool) string {
	word := e.rest[:len(e.rest)-len(strings.TrimLeftFunc(e.rest, class))]
	e.rest = e.rest[len(word):]
	return word
}

func (e *evaluator) sum() *big.Int {
	value := e.product()
	for strings.HasPrefix(e.rest, "+") || strings.HasPrefix(e.rest, "-") {
		value.Add(value, e.product())
	}
	return value.Mod(value, e.modulus)
}

func (e *evaluator) product() *big.Int {
	value := e.factor()
	for {
		switch {
		case e.take("*"):
			value.Mul(value, e.factor())
		case e.take("/"):
			value.Mul(value, e.power(e.factor(), big.NewInt(-1)))
		default:
			return value
		}
		value.Mod(value, e.modulus)
	}
}

func (e *evaluator) factor() *big.Int {
	switch {
	case e.take("+"):
		return e.factor()
	case e.take("-"):
		return new(big.Int).Neg(e.factor())
	}
	base := e.atom()
	if !e.take("^") {
		return base
	}
	bracketed := e.take("(")
	exponent, ok := new(big.Int).SetString(e.takeSign()+e.takeAll(unicode.IsDigit), 10)
	if !ok || bracketed && !e.take(")") {
		return e.fail()
	}
	return e.power(base, exponent)
}

func (e *evaluator) takeSign() string {
	if e.take("-") {
		return "-"
	}
	return ""
}

func (e *evaluator) power(base, exponent *big.Int) *big.Int {
	if base.Exp(base.Mod(base, e.modulus), exponent, e.modulus) == nil {
		return e.fail() // a division by zero
	}
	return base
}

func (e *evaluator) atom() *big.Int {
	if e.take("(") {
		if value := e.sum(); e.take(")") {
			return value
		}
		return e.fail()
	}
	if e.takeAll(unicode.IsLetter) != "" {
		return big.NewInt(3141592653589793239)
	}
	if number, ok := new(big.Int).SetString(e.takeAll(unicode.IsDigit), 10); ok {
		return number
	}
	return e.fail()
}
