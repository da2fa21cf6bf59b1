package modular

import "sync/atomic"

// The tables here depend only on the prime, so they are built on first use and shared by all
// systems. Two goroutines may build the same table at once; either result serves. All entries are in
// Montgomery's form.

// Constants are the rational numbers that power series up to some order need.
type Constants struct {
	Inverse          []uint64 // 1/n, from n = 1 on
	InverseFactorial []uint64
	// LogSinh[m] is m times the coefficient of x^m in log((x/2) / sinh(x/2)). It is 0 for odd m.
	LogSinh []uint64
}

// Constants returns the constants up to at least the given order.
func (p *Prime) Constants(order int) *Constants {
	if k := p.constants.Load(); k != nil && len(k.LogSinh) > order {
		return k
	}
	n := max(2*order, 16)
	k := &Constants{make([]uint64, n+2), make([]uint64, n+2), make([]uint64, n+1)}
	for i := range k.Inverse {
		k.Inverse[i] = p.From(uint64(i))
	}
	p.InvertAll(k.Inverse[1:])
	k.InverseFactorial[0] = p.One
	for i := 1; i < n+2; i++ {
		k.InverseFactorial[i] = p.Mul(k.InverseFactorial[i-1], k.Inverse[i])
	}
	// x / (e^x - 1) is the sum of B_m x^m / m!, and LogSinh[m] is -B_m / m! from m = 2 on.
	bernoulli := make([]uint64, n+1)
	bernoulli[0] = p.One
	for m := 1; m <= n; m++ {
		sum := p.Convolve(bernoulli[:m], k.InverseFactorial[2:])
		bernoulli[m] = p.Neg(sum)
		if m > 1 {
			k.LogSinh[m] = sum
		}
	}
	p.constants.Store(k)
	return k
}

// MaxRootOrder is the largest order for which there are Roots. All of one prime's take 6 MiB.
const MaxRootOrder = 1200

// HasRoots reports whether there are Roots of order n.
func HasRoots(n int64) bool { return n <= MaxRootOrder && RootOrders%n == 0 }

// Roots describes the powers z^k, 0 <= k < n, of a primitive n-th root of unity z.
type Roots struct {
	Power   []uint64 // z^k
	Inverse []uint64 // 1 / (1 - z^k), and 0 for k = 0
	prime   *Prime
	logs    []atomic.Pointer[[]uint64]
}

// Roots returns the roots of unity of order n, for which HasRoots must hold.
func (p *Prime) Roots(n int) *Roots {
	slot := &p.roots()[n]
	if r := slot.Load(); r != nil {
		return r
	}
	cells := make([]uint64, 2*n)
	r := &Roots{Power: cells[:n], Inverse: cells[n:], prime: p, logs: make([]atomic.Pointer[[]uint64], n)}
	f, root := p.Field, p.Pow(p.generator(), RootOrders/uint64(n))
	r.Power[0] = f.One
	for k := 1; k < n; k++ {
		r.Power[k] = f.Mul(r.Power[k-1], root)
		r.Inverse[k] = f.Sub(f.One, r.Power[k])
	}
	f.InvertAll(r.Inverse[1 : n/2+1])
	for k := n/2 + 1; k < n; k++ {
		r.Inverse[k] = f.Sub(f.One, r.Inverse[n-k]) // 1/(1 - z) + 1/(1 - 1/z) = 1
	}
	slot.Store(r)
	return r
}

// Log returns, for k other than 0 and m up to at least order, m times the coefficient of x^m in
// log(e^(x/2) / (1 - z^k e^x)), less LogSinh[m].
func (r *Roots) Log(k, order int) []uint64 {
	if log := r.logs[k].Load(); log != nil && len(*log) > order {
		return *log
	}
	// The derivative u of that logarithm starts at 1/(1 - z^k) - 1/2 and has u' = u^2 - 1/4.
	p, constants := r.prime, r.prime.Constants(order+1)
	log := make([]uint64, order+2)
	u := log[1:]
	u[0] = p.Sub(r.Inverse[k], constants.Inverse[2])
	for m := 1; m <= order; m++ {
		u[m] = p.Mul(p.Convolve(u[:m], u), constants.Inverse[m])
		if m == 1 {
			u[m] = p.Sub(u[m], constants.Inverse[4])
		}
	}
	for m := range log {
		log[m] = p.Sub(log[m], constants.LogSinh[m])
	}
	r.logs[k].Store(&log)
	return log
}

func (p *Prime) findGenerator() uint64 {
search:
	for base := uint64(37); ; base++ { // smaller numbers are all squares
		g := p.Pow(p.From(base), (p.P-1)/RootOrders)
		for _, q := range [...]uint64{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31} {
			if p.Pow(g, RootOrders/q) == p.One {
				continue search
			}
		}
		return g
	}
}
