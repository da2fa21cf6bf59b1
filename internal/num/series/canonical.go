package series

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/modular"
	"github.com/polyomega/polyomega/internal/work"
)

// Canonical returns the one form of s: in lowest terms, with the cyclotomic factors that are left
// completed to factors 1 - q^e, the largest e first. It uses up s.
//
// Which factors cancel is found modulo a prime, where too many may seem to but never too few. The
// numerator is then moved to the new denominator in exact arithmetic. If that leaves no remainder, the
// new denominator clears all poles, and is also what the true factors would have been completed to.
func (s Series) Canonical(c *work.Control) Series {
	first := slices.IndexFunc(s.Numerator, func(x exact.Int) bool { return !x.IsZero() })
	if first < 0 {
		return Series{}
	}
	s.Shift, s.Numerator = s.Shift.Add(exact.New(int64(first))), s.Numerator[first:]
	for s.Numerator[len(s.Numerator)-1].IsZero() {
		s.Numerator = s.Numerator[:len(s.Numerator)-1]
	}
	slices.Sort(s.Denominator)
	if len(s.Numerator) == 1 || len(s.Denominator) == 0 {
		return s
	}
	for try := 0; ; try++ {
		// Phi_k has a degree above k/7 for every k below 2*10^11, so no larger one divides the numerator.
		limit := 7 * int64(len(s.Numerator))
		factors := cyclotomicFactors(c, s.Denominator, limit)
		if !cancel(c, modular.Nth(try).Field, s.Numerator, factors) {
			return s
		}
		large, _ := slices.BinarySearch(s.Denominator, limit+1)
		denominator := cover(c, factors, s.Denominator[large:])
		if numerator, exact := rebase(c, s.Numerator, s.Denominator, denominator); exact {
			return Series{s.Shift, numerator, denominator}
		}
	}
}

// factor is a power of the cyclotomic polynomial Phi_order.
type factor struct {
	order int64
	count int
}

// cyclotomicFactors factors the product of the 1 - q^e, up to the given order, in ascending order.
func cyclotomicFactors(c *work.Control, exponents []int64, limit int64) []factor {
	orders := make([]int64, 0, 8*len(exponents))
	for _, e := range exponents {
		c.Check()
		for k := int64(1); k <= limit && k*k <= e; k++ {
			if e%k == 0 {
				orders = append(orders, k)
				if other := e / k; other != k && other <= limit {
					orders = append(orders, other)
				}
			}
		}
	}
	slices.Sort(orders)
	factors := make([]factor, 0, len(orders))
	for i, order := range orders {
		if i == 0 || order != orders[i-1] {
			factors = append(factors, factor{order: order})
		}
		factors[len(factors)-1].count++
	}
	return factors
}

// Denominator returns exponents e such that the product of the 1 - q^e holds the cyclotomic factor
// Phi_k once for each of the given degrees that k divides, but no more than most times.
func Denominator(c *work.Control, degrees []int64, most int) []int64 {
	if len(degrees) == 0 {
		return nil
	}
	CheckLength(exact.New(slices.Max(degrees)))
	factors := cyclotomicFactors(c, degrees, MaxTerms)
	for i := range factors {
		factors[i].count = min(factors[i].count, most)
	}
	return cover(c, factors, nil)
}

// cover returns, ascending, the given exponents and as few more as it takes, the largest first, for
// the product of the 1 - q^e to hold the factors. It uses them up.
func cover(c *work.Control, factors []factor, given []int64) []int64 {
	var exponents []int64
	take := func(e int64) {
		c.Check()
		exponents = append(exponents, e)
		for i, f := range factors {
			if f.count > 0 && e%f.order == 0 {
				factors[i].count--
			}
		}
	}
	for _, e := range given {
		take(e)
	}
	for i := len(factors) - 1; i >= 0; i-- {
		for factors[i].count > 0 {
			take(factors[i].order)
		}
	}
	slices.Sort(exponents)
	return exponents
}

// cancel takes from factors those that divide the numerator modulo a prime, and reports whether any do.
func cancel(c *work.Control, f modular.Field, numerator exact.Vector, factors []factor) (cancelled bool) {
	poly := make([]uint64, len(numerator))
	for i, x := range numerator {
		poly[i] = f.Residue(x)
	}
	var scratch []uint64
	var buffer [16]int64
	for i := range factors {
		order := factors[i].order
		primes, degree := primeFactors(buffer[:0], order), order
		for _, p := range primes {
			degree -= degree / p
		}
		for ; factors[i].count > 0 && degree < int64(len(poly)); factors[i].count-- {
			c.Check()
			scratch = slices.Grow(scratch[:0], 2*int(order))[:2*order]
			if !vanishesAtRoots(f, poly, scratch, primes) {
				break
			}
			// Phi_k is the product of (1 - q^(k/m))^mu(m) over the squarefree divisors m of k.
			poly, cancelled = poly[:int64(len(poly))-degree], true
			for subset := range uint(1) << len(primes) {
				e := order
				for k, p := range primes {
					if subset>>k&1 == 1 {
						e /= p
					}
				}
				if bits.OnesCount(subset)%2 == 0 {
					f.DivideBinomial(poly, e)
				} else {
					f.MultiplyBinomial(poly, e)
				}
			}
		}
	}
	return cancelled
}

// vanishesAtRoots reports whether Phi_k divides poly, where scratch has length 2k and primes are those
// of k. Modulo q^k - 1, multiplying by each 1 - q^(k/p) kills all other cyclotomic factors' shares.
func vanishesAtRoots(f modular.Field, poly, scratch []uint64, primes []int64) bool {
	k := len(scratch) / 2
	folded, before := scratch[:k], scratch[k:]
	clear(folded)
	for chunk := range slices.Chunk(poly, k) {
		f.AddTo(folded, chunk)
	}
	for _, p := range primes {
		copy(before, folded)
		from := k - k/int(p)
		for i, x := range before {
			folded[i] = f.Sub(x, before[from])
			if from++; from == k {
				from = 0
			}
		}
	}
	return !slices.ContainsFunc(folded, func(x uint64) bool { return x != 0 })
}

func primeFactors(primes []int64, n int64) []int64 {
	for p := int64(2); p*p <= n; p++ {
		if n%p == 0 {
			primes = append(primes, p)
		}
		for n%p == 0 {
			n /= p
		}
	}
	if n > 1 {
		primes = append(primes, n)
	}
	return primes
}

// rebase returns the numerator that the same series has over another denominator, and whether that is
// a polynomial. Both denominators are ascending.
func rebase(c *work.Control, numerator exact.Vector, from, to []int64) (exact.Vector, bool) {
	var gained, lost []int64
	length := int64(len(numerator))
	for len(from)+len(to) > 0 {
		order := len(to) - len(from)
		if len(from) > 0 && len(to) > 0 {
			order = cmp.Compare(from[0], to[0])
		}
		switch {
		case order > 0:
			gained, length, to = append(gained, to[0]), length+to[0], to[1:]
		case order < 0:
			lost, from = append(lost, from[0]), from[1:]
		default:
			from, to = from[1:], to[1:]
		}
	}
	poly := make(exact.Vector, length)
	copy(poly, numerator)
	for _, e := range gained {
		c.Check()
		multiplyBinomial(poly, e)
	}
	for _, e := range slices.Backward(lost) {
		c.Check()
		divideBinomial(poly, e)
		kept := int64(len(poly)) - e
		if kept < 1 || !poly[kept:].IsZero() {
			return nil, false
		}
		poly = poly[:kept]
	}
	return poly, true
}
