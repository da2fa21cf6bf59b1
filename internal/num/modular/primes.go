package modular

import (
	"math/big"
	"sync"
	"sync/atomic"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

// RootOrders is lcm(1, ..., 36). Every Prime is 1 modulo it, so its field holds the n-th roots of
// unity for every divisor n.
const RootOrders = 144403552893600

// Prime is one of a fixed descending sequence of primes below 2^62, with the tables kept for it.
type Prime struct {
	Field
	generator func() uint64 // an element of order RootOrders
	roots     func() *[MaxRootOrder + 1]atomic.Pointer[Roots]
	constants atomic.Pointer[Constants]
}

var sequence struct {
	sync.Mutex
	primes []*Prime
}

// Nth returns the prime at the given position in the sequence.
func Nth(position int) *Prime {
	sequence.Lock()
	defer sequence.Unlock()
	for len(sequence.primes) <= position {
		sequence.primes = append(sequence.primes, nextPrime(sequence.primes))
	}
	return sequence.primes[position]
}

func nextPrime(before []*Prime) *Prime {
	candidate := uint64(1<<62)/RootOrders*RootOrders + 1
	if len(before) > 0 {
		candidate = before[len(before)-1].P - RootOrders
	}
	for ; candidate > RootOrders; candidate -= RootOrders {
		if !isPrime(candidate) {
			continue
		}
		p := &Prime{Field: newField(candidate)}
		p.generator = sync.OnceValue(p.findGenerator)
		p.roots = sync.OnceValue(func() *[MaxRootOrder + 1]atomic.Pointer[Roots] {
			return new([MaxRootOrder + 1]atomic.Pointer[Roots])
		})
		return p
	}
	work.Abort(work.TooLarge("the answer may have more than %d digits, which is past what polyomega computes", len(before)*18))
	return nil
}

// isPrime tests an odd n. Fermat's test sorts out composites cheaply, and ProbablyPrime is exact below 2^64.
func isPrime(n uint64) bool {
	f := newField(n)
	return f.Pow(f.From(2), n-1) == f.One && new(big.Int).SetUint64(n).ProbablyPrime(0)
}

// Basis is a set of primes whose product is above a bound.
type Basis []*Prime

// NewBasis returns enough primes to tell the integers in [0, bound] apart, after the first skip.
func NewBasis(c *work.Control, bound exact.Int, skip int) Basis {
	var basis Basis
	for rest := bound; !rest.IsZero() || basis == nil; {
		c.Check()
		p := Nth(skip + len(basis))
		basis = append(basis, p)
		rest = rest.Quo(exact.New(int64(p.P)))
	}
	return basis
}

// Reach returns the largest bound that needs no more primes than the given one.
func Reach(c *work.Control, bound exact.Int) exact.Int {
	reach := exact.One
	for _, p := range NewBasis(c, bound, 0) {
		reach = reach.Mul(exact.New(int64(p.P)))
	}
	return reach.Sub(exact.One)
}

// Recover returns the integers below the product of the primes that have the given plain residues,
// one list of residues for each prime.
func (b Basis) Recover(c *work.Control, residues [][]uint64) exact.Vector {
	values := make(exact.Vector, len(residues[0]))
	for i, r := range residues[0] {
		values[i] = exact.New(int64(r))
	}
	product := exact.One
	for k := 1; k < len(b); k++ {
		p := b[k]
		product = product.Mul(exact.New(int64(b[k-1].P)))
		inverse := p.Inverse(p.From(p.Residue(product)))
		for i, r := range residues[k] {
			if i%1024 == 0 {
				c.Check()
			}
			if digit := p.Mul(p.Sub(r, p.Residue(values[i])), inverse); digit != 0 {
				values[i] = values[i].Add(product.Mul(exact.New(int64(digit))))
			}
		}
	}
	return values
}

// Table returns n zero residues for each prime.
func (b Basis) Table(n int) [][]uint64 {
	cells := make([]uint64, n*len(b))
	table := make([][]uint64, len(b))
	for k := range table {
		table[k] = cells[k*n : (k+1)*n : (k+1)*n]
	}
	return table
}

// AddTables adds src to dst.
func (b Basis) AddTables(dst, src [][]uint64) {
	for k, p := range b {
		p.AddTo(dst[k], src[k])
	}
}

// Key lists the primes, for the key of a checkpoint.
func (b Basis) Key() []uint64 {
	key := make([]uint64, len(b))
	for i, p := range b {
		key[i] = p.P
	}
	return key
}
