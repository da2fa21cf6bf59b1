package answer

import (
	"context"
	"fmt"
	"math/bits"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/store/scan"
	"github.com/polyomega/polyomega/internal/store/tables"
)

// Cones and monomials are not unique: a better solver may cut a system into other cones. Their
// generating function is unique, so their answer is its value at one point modulo a prime. The
// arithmetic is this file's own, because stored answers depend on the prime and on the point.

// Residue is an integer modulo the prime 2^61 - 1.
type Residue uint64

const prime = 1<<61 - 1

// Add returns a + b.
func (a Residue) Add(b Residue) Residue { return (a + b) % prime }

// Sub returns a - b.
func (a Residue) Sub(b Residue) Residue { return (a + prime - b) % prime }

// Mul returns a b.
func (a Residue) Mul(b Residue) Residue {
	high, low := bits.Mul64(uint64(a), uint64(b))
	return Residue(high<<3 | low>>61).Add(Residue(low & prime))
}

// Pow returns a to the power n.
func (a Residue) Pow(n uint64) Residue {
	power := Residue(1)
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			power = power.Mul(a)
		}
		a = a.Mul(a)
	}
	return power
}

// Inverse returns 1/a, for a other than 0.
func (a Residue) Inverse() Residue { return a.Pow(prime - 2) }

func (a Residue) String() string { return fmt.Sprintf("value:%016x", uint64(a)) }

// Coordinate returns the value that is put in for variable i.
func Coordinate(i int) Residue { return arbitrary(int64(i), "coordinate") }

// Weight returns the factor of a system's generating function in the sum over all systems.
func Weight(id int64) Residue { return arbitrary(id, "weight") }

func arbitrary(i int64, purpose string) Residue {
	var digest Digest
	digest.Add(i, purpose)
	return Residue(digest%(prime-1) + 1)
}

// point holds, for each coordinate met so far, its first powers.
type point [][1024]Residue

// power returns z^exponent.
func (z *point) power(exponent exact.Vector) Residue {
	for i := len(*z); i < len(exponent); i++ {
		*z = append(*z, [1024]Residue{1, Coordinate(i)})
		for powers, e := &(*z)[i], 2; e < len(powers); e++ {
			powers[e] = powers[e-1].Mul(powers[1])
		}
	}
	product := Residue(1)
	for i, e := range exponent {
		powers := &(*z)[i]
		if small, ok := e.Int64(); ok && uint64(small) < uint64(len(powers)) {
			product = product.Mul(powers[small])
		} else {
			product = product.Mul(powers[1].Pow(e.Residue(prime - 1)))
		}
	}
	return product
}

// Value returns the sum over the systems in dir of Weight(id) times the generating function at the
// point whose entries are Coordinate(i). It reads every cone and monomial, and holds a word per cone.
func Value(ctx context.Context, dir string) (Residue, error) {
	type key struct{ system, cone int64 }
	var z point
	factors := map[key]Residue{}
	for c, err := range table(dir, tables.Cones, scan.Cones) {
		if err != nil {
			return 0, err
		}
		if ctx.Err() != nil {
			return 0, context.Cause(ctx)
		}
		denominator := Residue(1)
		for _, generator := range c.Generators {
			denominator = denominator.Mul(Residue(1).Sub(z.power(generator)))
		}
		sign := Residue(exact.New(int64(c.Sign)).Residue(prime))
		factors[key{c.SystemID, c.ConeID}] = Weight(c.SystemID).Mul(sign).Mul(denominator.Inverse())
	}
	var sum, factor Residue
	current := key{-1, -1}
	for m, err := range table(dir, tables.Monomials, scan.Monomials) {
		if err != nil {
			return 0, err
		}
		if ctx.Err() != nil {
			return 0, context.Cause(ctx)
		}
		if next := (key{m.SystemID, m.ConeID}); next != current {
			var ok bool
			if factor, ok = factors[next]; !ok {
				return 0, fmt.Errorf("system %d has a monomial of cone %d, but not the cone", m.SystemID, m.ConeID)
			}
			current = next
		}
		sum = sum.Add(factor.Mul(z.power(m.Exponent)))
	}
	return sum, nil
}
