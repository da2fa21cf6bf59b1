package verify

import (
	"math/rand/v2"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/tools/verify/modp"
)

// poles tests all cones of a system at once, in time linear in their number.
//
// Put z = exp(-eps l) in the generating function. If every cone has k generators, the coefficient of
// eps^-k is F(l), the sum of sign * index / prod l(generator). The generating function has poles
// only along the extreme rays of the solutions, so the poles of F along other generators cancel.
// Split F(l + t u) into partial fractions in t, for random l and u. Generator j of a cone gives, at
// t = 0,
//
//	sign * index * u_j^(k-1) / (l_j * prod over i != j of (l_i u_j - l_j u_i)),
//
// and these terms add up to 0 over the generators that are no extreme rays. A cone that has such a
// generator cannot be dropped, doubled or negated without changing that sum.
type poles struct {
	l, u       []modp.Residue
	sum        modp.Fraction
	generators int // k; -1 before the first cone
}

func newPoles(random *rand.Rand, variables int) poles {
	return poles{modp.Random(random, variables), modp.Random(random, variables), modp.Zero, -1}
}

// add adds a cone of the system m, whose lattice has the given rank. It reports whether the cone
// has a part in the sum.
func (p *poles) add(m *model, rank int, c *cone) (counted bool) {
	k := len(c.Generators)
	if p.generators >= 0 && p.generators != k || m.Where != nil { // a formula adds rays
		p.sum = modp.Fraction{}
	}
	p.generators = k
	var l, u []modp.Residue
	for j, generator := range c.Generators {
		if mayBeRay(m, rank, generator) {
			continue
		}
		for _, g := range c.Generators[len(l):] {
			l, u = append(l, modp.Dot(p.l, g)), append(u, modp.Dot(p.u, g))
		}
		share := modp.Fraction{Num: modp.Of(c.Index.Mul(exact.New(int64(c.Sign)))), Den: l[j]}
		for i := range k {
			if i != j {
				share = modp.Fraction{Num: share.Num.Mul(u[j]), Den: share.Den.Mul(l[i].Mul(u[j]).Sub(l[j].Mul(u[i])))}
			}
		}
		p.sum = p.sum.Add(share)
	}
	return l != nil
}

func (p *poles) cancel() bool { return !p.sum.Differs(modp.Zero) }

// mayBeRay is true where v or -v is an extreme ray: it leaves no inequality, and runs along at
// least rank - 1 of them.
func mayBeRay(m *model, rank int, v exact.Vector) bool {
	var signs [3]int
	for i, x := range v {
		if !m.IsFree(i) {
			signs[x.Sign()+1]++
		}
	}
	for i := 0; i < len(m.Inequalities) && (signs[0] == 0 || signs[2] == 0); i++ {
		signs[m.Inequalities[i].A.Dot(v).Sign()+1]++
	}
	return (signs[0] == 0 || signs[2] == 0) && signs[1] >= rank-1
}
