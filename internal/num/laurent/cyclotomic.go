package laurent

import "github.com/polyomega/polyomega/internal/num/exact"

// cyclotomicSurvivor is survivor for 1 - t^g, the product of the Phi_d(t) with d | g, and for
// 1 + t^g, that of those with d | 2g but not d | g. Each Phi_d is the product of the
// (1 - t^(d/k))^mu(k) over k | d, so only binomials are ever multiplied and divided.
func (a Arithmetic) cyclotomicSurvivor(p Polynomial, m Term) Polynomial {
	t, g := root(m)
	order := g
	if m.Coefficient.Sign() < 0 {
		order = g.Add(g)
	}
	var shared Factors // the gcd, with powers of either sign
	for _, d := range a.divisors(order) {
		primes := a.primeDivisors(d)
		if m.Coefficient.Sign() < 0 && g.Mod(d).IsZero() || !a.hasCyclotomic(p, t, d, primes) {
			continue
		}
		phi := Factors{{t.Pow(d), 1}}
		for _, prime := range primes {
			for _, f := range phi {
				phi = append(phi, Factor{t.Pow(content(f.Ratio).Quo(prime)), -f.Power})
			}
		}
		shared = shared.Times(phi...)
	}
	rest := Binomial(m)
	for _, f := range shared {
		rest = a.MulBinomial(rest, f.Ratio, max(-f.Power, 0))
	}
	for _, f := range shared {
		for range f.Power {
			rest, _ = a.divideBinomial(rest, f.Ratio)
		}
	}
	return rest
}

// hasCyclotomic reports whether Phi_d(t) divides p. The binomials 1 - t^(d/prime) supply every
// other factor of 1 - t^d, and not that one.
func (a Arithmetic) hasCyclotomic(p Polynomial, t Term, d exact.Int, primes exact.Vector) bool {
	for _, prime := range primes {
		p = a.MulBinomial(p, t.Pow(d.Quo(prime)), 1)
	}
	_, divides := quotientRuns(p, t.Pow(d))
	return divides
}

// divisors returns the positive divisors of n > 0.
func (a Arithmetic) divisors(n exact.Int) exact.Vector {
	all := exact.Ints(1)
	for _, prime := range a.primeDivisors(n) {
		coprime := all
		for k := prime; n.Mod(k).IsZero(); k = k.Mul(prime) {
			for _, d := range coprime {
				all = append(all, d.Mul(k))
			}
		}
	}
	return all
}
