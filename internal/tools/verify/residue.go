package verify

import (
	"math/bits"
	"math/rand/v2"

	"github.com/polyomega/polyomega/internal/num/exact"
)

// prime is far from those of the solver, which lie just below 2^62. An answer that was put together
// from too few of them is right modulo each, and would pass a check modulo one of them.
const prime = 3141592653589793239

// residue is an integer modulo prime. Residues only refute: two numbers that differ modulo prime differ.
type residue uint64

func reduce(x exact.Int) residue { return residue(x.Residue(prime)) }

func randomResidues(random *rand.Rand, n int) []residue {
	values := make([]residue, n)
	for i := range values {
		values[i] = residue(2 + random.Uint64N(prime-2))
	}
	return values
}

func (a residue) add(b residue) residue { return min(a+b, a+b-prime) }
func (a residue) sub(b residue) residue { return min(a-b, a-b+prime) }

func (a residue) mul(b residue) residue {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	_, r := bits.Div64(hi, lo, prime)
	return residue(r)
}

// pow returns a to the power n, for a other than 0.
func (a residue) pow(n exact.Int) residue {
	power := residue(1)
	for e := n.Residue(prime - 1); e > 0 && a != 1; e >>= 1 {
		if e&1 == 1 {
			power = power.mul(a)
		}
		a = a.mul(a)
	}
	return power
}

func (a residue) inverse() residue { return a.pow(exact.New(-1)) }

func dot(weights []residue, v exact.Vector) (sum residue) {
	for i, x := range v {
		if !x.IsZero() {
			sum = sum.add(weights[i].mul(reduce(x)))
		}
	}
	return sum
}

// fraction is a sum of quotients of residues, kept without inversions. Its den is 0 once it has
// divided by 0, and then it equals anything.
type fraction struct{ num, den residue }

var zeroFraction = fraction{0, 1}

func (f fraction) add(g fraction) fraction {
	return fraction{f.num.mul(g.den).add(g.num.mul(f.den)), f.den.mul(g.den)}
}

func (f fraction) defined() bool { return f.den != 0 }

func (f fraction) differs(g fraction) bool {
	return f.defined() && g.defined() && f.num.mul(g.den) != g.num.mul(f.den)
}
