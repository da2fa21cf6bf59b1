// Package modp is verify's own arithmetic modulo one prime. Two numbers that differ modulo it differ,
// and two that agree by accident do so once in 3 * 10^18 times.
package modp

import (
	"math/bits"
	"math/rand/v2"
	"strconv"

	"github.com/polyomega/polyomega/internal/num/exact"
)

// prime is far from those of the solver, which lie just below 2^62. An answer that was put together
// from too few of them is right modulo each, and would pass a check modulo one of them.
const prime = 3141592653589793239

// Residue is an integer modulo the prime.
type Residue uint64

// Of returns the residue of x.
func Of(x exact.Int) Residue { return Residue(x.Residue(prime)) }

// OfRat returns the residue of a fraction.
func OfRat(x exact.Rat) Residue {
	if x.IsInt() {
		return Of(x.Num())
	}
	return Of(x.Num()).Mul(Of(x.Den()).Inverse())
}

// Random returns n residues other than 0 and 1.
func Random(random *rand.Rand, n int) []Residue {
	values := make([]Residue, n)
	for i := range values {
		values[i] = Residue(2 + random.Uint64N(prime-2))
	}
	return values
}

func (a Residue) Add(b Residue) Residue { return min(a+b, a+b-prime) }
func (a Residue) Sub(b Residue) Residue { return min(a-b, a-b+prime) }
func (a Residue) Neg() Residue          { return Residue(0).Sub(a) }

func (a Residue) Mul(b Residue) Residue {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	_, r := bits.Div64(hi, lo, prime)
	return Residue(r)
}

// Pow returns a to the power n, which may be negative unless a is 0.
func (a Residue) Pow(n exact.Int) Residue {
	if a <= 1 && !n.IsZero() {
		return a
	}
	power := Residue(1)
	for e := n.Residue(prime - 1); e > 0; e >>= 1 {
		if e&1 == 1 {
			power = power.Mul(a)
		}
		a = a.Mul(a)
	}
	return power
}

// Inverse returns 1/a, and 0 for 0.
func (a Residue) Inverse() Residue { return a.Pow(exact.New(-1)) }

// String names the number that a most likely stands for.
func (a Residue) String() string {
	const likely = prime >> 10
	switch {
	case a < likely:
		return strconv.FormatUint(uint64(a), 10)
	case a.Neg() < likely:
		return "-" + a.Neg().String()
	}
	return strconv.FormatUint(uint64(a), 10) + " modulo " + strconv.FormatUint(prime, 10)
}

// Dot returns the sum of weights[i] v[i].
func Dot(weights []Residue, v exact.Vector) (sum Residue) {
	for i, x := range v {
		if !x.IsZero() {
			sum = sum.Add(weights[i].Mul(Of(x)))
		}
	}
	return sum
}

// Monomial returns the product of bases[i]^exponent[i], and 1 if there are no bases.
func Monomial(bases []Residue, exponent exact.Vector) Residue {
	product := Residue(1)
	for i, base := range bases {
		product = product.Mul(base.Pow(exponent[i]))
	}
	return product
}

// Fraction is a sum of quotients of residues, kept without inversions. Its Den is 0 once it has
// divided by 0, and then it equals anything.
type Fraction struct{ Num, Den Residue }

// Zero is the empty sum.
var Zero = Fraction{0, 1}

func (f Fraction) Add(g Fraction) Fraction {
	return Fraction{f.Num.Mul(g.Den).Add(g.Num.Mul(f.Den)), f.Den.Mul(g.Den)}
}

// Defined reports whether f has never divided by 0.
func (f Fraction) Defined() bool { return f.Den != 0 }

// Differs reports whether both are defined, and not equal.
func (f Fraction) Differs(g Fraction) bool {
	return f.Defined() && g.Defined() && f.Num.Mul(g.Den) != g.Num.Mul(f.Den)
}
