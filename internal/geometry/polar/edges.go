package polar

import (
	"math/bits"
	"sync"
	"sync/atomic"

	"github.com/polyomega/polyomega/internal/num/bitset"
	"github.com/polyomega/polyomega/internal/num/exact"
)

// crossingEdges returns the neighbours among others of each of the rays ends, and their number.
func (b *builder) crossingEdges(ends, others []int) (partners [][]int, count int) {
	const batch = 64
	partners = make([][]int, len(ends))
	tight := make(bitset.Set, 0, len(others)*b.words)
	for _, j := range others {
		tight = append(tight, b.set(j)...)
	}
	columns := sync.OnceValue(b.transposed)
	var found atomic.Int64
	b.control.For((len(ends)+batch-1)/batch, func(n int) {
		f := finder{builder: b, others: others, ofOthers: tight, columns: columns, common: make(bitset.Set, b.words)}
		for k := n * batch; k < min(len(ends), (n+1)*batch); k++ {
			partners[k] = f.neighbours(ends[k])
			b.control.Afford(exact.MatrixBytes(int(found.Add(int64(len(partners[k])))), b.dim), "the list of extreme rays")
			b.control.Spend(float64(f.steps))
		}
	})
	return partners, int(found.Load())
}

// transposed returns, for each 64 rays in turn, a word for each form with those that it is 0 on.
func (b *builder) transposed() []uint64 {
	columns := make([]uint64, bitset.Words(len(b.rays))*b.bits)
	for i := range b.rays {
		for form := range b.set(i).All() {
			columns[i/64*b.bits+form] |= 1 << (i % 64)
		}
	}
	return columns
}

// finder looks for edges. Two rays span one exactly if no third is tight wherever both are.
type finder struct {
	*builder
	others   []int
	ofOthers bitset.Set // their part of tight
	columns  func() []uint64

	near   []int
	common bitset.Set
	forms  []int // in common
	block  int   // of the last third ray, which often serves again
	steps  int64 // of the last search
}

func (f *finder) neighbours(i int) (partners []int) {
	own := f.set(i)
	f.findNear(own)
	f.steps = 10 * int64(len(f.near))
	// The tight forms of a simple ray are independent, so any rank - 2 of them leave a plane.
	simple := own.Count() == f.rank-1
	for _, j := range f.near {
		if simple || f.set(j).Count() == f.rank-1 || !f.hasThird(i, j) {
			partners = append(partners, j)
		}
	}
	return partners
}

// hasThird tries 64 rays at a time.
func (f *finder) hasThird(i, j int) bool {
	f.common.Intersect(f.set(i), f.set(j))
	f.forms = f.forms[:0]
	for w, word := range f.common {
		for ; word != 0; word &= word - 1 {
			f.forms = append(f.forms, 64*w+bits.TrailingZeros64(word))
		}
	}
	f.steps += 3 * int64(len(f.forms))
	columns, blocks := f.columns(), bitset.Words(len(f.rays))
	for range blocks {
		thirds := ^uint64(0) >> max(0, 64*(f.block+1)-len(f.rays))
		for _, own := range [...]int{i, j} {
			if own/64 == f.block {
				thirds &^= 1 << (own % 64)
			}
		}
		column := columns[f.block*f.bits:][:f.bits]
		// The latest cuts tell most rays apart.
		for k := len(f.forms) - 1; k >= 0 && thirds != 0; k-- {
			thirds &= column[f.forms[k]]
		}
		if f.steps += 20; thirds != 0 {
			return true
		}
		if f.block++; f.block == blocks {
			f.block = 0
		}
	}
	return false
}

// findNear lists the others that share enough tight forms with a ray to be its neighbours.
func (f *finder) findNear(own bitset.Set) {
	f.near = f.near[:0]
	enough := f.rank - 2
	if f.words == 1 {
		for k, other := range f.ofOthers {
			if bits.OnesCount64(own[0]&other) >= enough {
				f.near = append(f.near, f.others[k])
			}
		}
		return
	}
	for k, j := range f.others {
		if own.Shared(f.ofOthers[k*f.words:][:f.words]) >= enough {
			f.near = append(f.near, j)
		}
	}
}
