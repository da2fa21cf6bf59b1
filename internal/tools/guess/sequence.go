package guess

import (
	"iter"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

// The kinds of formula.
const (
	Quasipolynomial      = "quasipolynomial"
	Factorials           = "factorials"
	Recurrence           = "recurrence"
	PolynomialRecurrence = "polynomial-recurrence"
	Product              = "product"
)

const (
	confirmations = 3  // the fewest values that a formula must predict
	evidence      = 12 // the fewest bits in them, unless they are at least as many as were fitted
	maxExceptions = 8  // first values that a formula may leave out, and at most a quarter of all
)

// sequence is the values at consecutive integers.
type sequence struct {
	first  int
	values []exact.Rat
}

func (s sequence) end() int { return s.first + len(s.values) }

func (s sequence) skip(n int) sequence { return sequence{s.first + n, s.values[n:]} }

// support says on what a formula rests. It was fitted on the indices in [from, fitted), and has predicted
// all later ones.
type support struct {
	from, fitted int
	missing      int // how many more values it needs, at least, to be a conjecture
}

// formula is a rule for the values from an index on.
type formula struct {
	support
	kind  string
	needs int // confirmations, if that is more than usual
	at    func(n int) (value exact.Rat, defined bool)
	// Exactly one of these is set.
	closed   func(variable string) string
	implicit func(name, variable string) string
}

// equation writes the formula for name(variable).
func (f *formula) equation(name, variable string) string {
	if f.closed == nil {
		return f.implicit(name, variable)
	}
	return name + "(" + variable + ") = " + f.closed(variable)
}

// family yields formulas that are fitted to the beginning of a sequence, the simplest first. It looks at the
// later values only to pass over formulas that they would refute.
type family func(*work.Control, sequence) iter.Seq[*formula]

// guessSequence returns the best formula that holds for all values but at most so many first ones, or for a
// quasi-polynomial perhaps more. If none has been confirmed often enough, it returns the one that is
// nearest to that, or nil.
func guessSequence(c *work.Control, s sequence, exceptions int) *formula {
	var best *formula
	settled := func() bool { return best != nil && best.missing == 0 }
	try := func(formulas family, from, to int) bool {
		for skip := from; skip <= to && skip < len(s.values) && !(settled() && best.fitted <= s.first+skip+1); skip++ {
			f := firstConfirmed(c, formulas, s.skip(skip))
			if f != nil && (best == nil || f.missing < best.missing || f.missing == best.missing && f.kind == best.kind && f.fitted < best.fitted) {
				best = f
			}
		}
		return settled()
	}
	for _, formulas := range []family{quasipolynomials, factorialProducts, constantRecurrences} {
		if try(formulas, 0, exceptions) {
			return best
		}
	}
	if exceptions >= confirmations {
		if late, ok := lateStart(c, s); ok && try(quasipolynomials, late, late) {
			return best
		}
	}
	try(polynomialRecurrences, 0, exceptions)
	return best
}

// lateStart returns how many values come before those of the quasi-polynomial that the second half of them is.
// A count with its parameter in the right-hand sides is one from some value on.
func lateStart(c *work.Control, s sequence) (skip int, found bool) {
	skip = len(s.values) / 2
	f := firstConfirmed(c, quasipolynomials, s.skip(skip))
	for ; f != nil && skip > 0; skip-- {
		if value, _ := f.at(s.first + skip - 1); !value.Equal(s.values[skip-1]) {
			break
		}
	}
	return skip, f != nil
}

func firstConfirmed(c *work.Control, formulas family, s sequence) *formula {
	for f := range formulas(c, s) {
		if confirm(c, f, s) {
			return f
		}
	}
	return nil
}

// confirm reports whether f gives every value, at least one of them unseen, and has one to predict. It
// sets how many are missing.
func confirm(c *work.Control, f *formula, s sequence) bool {
	bits := 0
	for i, want := range s.values {
		c.Check()
		if got, defined := f.at(s.first + i); !defined || !got.Equal(want) {
			return false
		}
		if s.first+i >= f.fitted {
			bits += want.Num().BitLen() + want.Den().BitLen() - 1
		}
	}
	unseen := s.end() - f.fitted
	f.from, f.missing = s.first, max(0, max(confirmations, f.needs)-unseen)
	if bits < evidence && unseen < f.fitted-f.from {
		f.missing = max(f.missing, 1)
	}
	_, predicts := f.at(s.end())
	return unseen > 0 && predicts
}

func integer(n int) exact.Int { return exact.New(int64(n)) }

// cleared returns the values times their least common denominator, and that.
func cleared(values []exact.Rat) (numerators exact.Vector, common exact.Int) {
	numerators, common = make(exact.Vector, len(values)), exact.One
	for _, x := range values {
		common = exact.LCM(common, x.Den())
	}
	for i, x := range values {
		numerators[i] = x.Num().Mul(common.Quo(x.Den()))
	}
	return numerators, common
}
