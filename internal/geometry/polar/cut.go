package polar

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/polyomega/polyomega/internal/num/bitset"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

// builder holds the cone of the forms taken so far.
type builder struct {
	control     *work.Control
	dim         int
	rays, lines exact.Matrix

	// Only forms that cut something off get a bit, so redundant ones cost no memory.
	tight       bitset.Set // for each ray in turn, the forms that are 0 on it
	bits, words int
	rank        int // the dimension modulo the lines, before any cut made the cone flat

	values exact.Vector // of the form at hand on each ray
	held   int64
}

// hold announces the memory for that many rays, in place of what was announced before.
func (b *builder) hold(rays int) {
	bytes := exact.MatrixBytes(rays, b.dim+b.words+2)
	b.control.Hold(bytes-b.held, "the list of extreme rays")
	b.held = bytes
}

// takeLine removes a line on which form is not 0 and returns it, pointing to where form is positive.
// It moves the other lines and the rays along it until form is 0 on them. Without such a line it
// returns nil.
func (b *builder) takeLine(form exact.Vector) exact.Vector {
	b.control.Spend(float64(2 * b.dim * len(b.lines)))
	i := slices.IndexFunc(b.lines, func(line exact.Vector) bool { return !form.Dot(line).IsZero() })
	if i < 0 {
		return nil
	}
	line := b.lines[i]
	b.lines = slices.Delete(b.lines, i, i+1)
	if form.Dot(line).Sign() < 0 {
		line.Negate()
	}
	height := form.Dot(line)
	for _, v := range slices.Concat(b.lines, b.rays) {
		if value := form.Dot(v); !value.IsZero() {
			v.Cross(height, v, value, line, exact.One)
			v.MakePrimitive()
		}
	}
	return line
}

// start records the incidences of the simplicial cone that takeLine has left.
func (b *builder) start() {
	b.rank, b.bits = len(b.rays), len(b.rays)
	b.words = bitset.Words(b.bits + 1)
	b.tight = make(bitset.Set, b.rank*b.words)
	for i := range b.rank {
		copy(b.set(i), bitset.Full(b.rank))
		b.set(i).Remove(i)
	}
}

func (b *builder) set(ray int) bitset.Set { return b.tight[ray*b.words:][:b.words] }

// cut keeps the rays on which form is not negative, and adds one on each edge that crosses its hyperplane.
func (b *builder) cut(form exact.Vector) {
	b.control.Spend(float64(2 * b.dim * len(b.rays)))
	b.values = b.values[:0]
	for _, ray := range b.rays {
		b.values = append(b.values, form.Dot(ray))
	}
	var above, below []int
	if !slices.ContainsFunc(b.values, func(x exact.Int) bool { return x.Sign() < 0 }) {
		return
	}
	for i, value := range b.values {
		if value.Sign() > 0 {
			above = append(above, i)
		} else if value.Sign() < 0 {
			below = append(below, i)
		}
	}
	ends := below
	if len(above) < len(below) {
		ends = above
	}
	partners, count := b.crossingEdges(ends)
	b.control.Spend(float64(count * (100 + 10*b.dim)))
	b.hold(len(b.rays) + count)

	count += len(b.rays) - len(below)
	words := bitset.Words(b.bits + 1)
	rays, tight := make(exact.Matrix, 0, count), make(bitset.Set, count*words)
	add := func(ray exact.Vector, i, j int, onHyperplane bool) {
		set := tight[len(rays)*words:]
		if set[:b.words].Intersect(b.set(i), b.set(j)); onHyperplane {
			set.Add(b.bits)
		}
		rays = append(rays, ray)
	}
	for i, value := range b.values {
		if value.Sign() >= 0 {
			add(b.rays[i], i, i, value.IsZero())
		}
	}
	for k, i := range ends {
		b.control.Check()
		for _, j := range partners[k] {
			ray := make(exact.Vector, b.dim)
			ray.Cross(b.values[i].Abs(), b.rays[j], b.values[j].Abs().Neg(), b.rays[i], exact.One)
			ray.MakePrimitive()
			add(ray, i, j, true)
		}
	}
	b.rays, b.tight, b.bits, b.words = rays, tight, b.bits+1, words
	if b.bits%64 == 0 {
		b.forget()
	}
}

// forget takes back the bits of the forms that later ones have left without a ray, if those are most.
func (b *builder) forget() {
	used := make(bitset.Set, b.words)
	for i, word := range b.tight {
		used[i%b.words] |= word
	}
	if 2*used.Count() > b.bits {
		return
	}
	words := bitset.Words(used.Count() + 1)
	tight := make(bitset.Set, len(b.rays)*words)
	for bit, old := range slices.Collect(used.All()) {
		b.control.Spend(float64(len(b.rays)))
		for i := range b.rays {
			if b.set(i).Has(old) {
				tight[i*words:].Add(bit)
			}
		}
	}
	b.tight, b.bits, b.words = tight, used.Count(), words
}

// crossingEdges returns the neighbours across the hyperplane of each of the rays ends, and their number.
func (b *builder) crossingEdges(ends []int) (partners [][]int, count int) {
	const batch = 64
	partners = make([][]int, len(ends))
	var found atomic.Int64
	var raysOn []bitset.Set
	if len(ends) > batch {
		b.control.Spend(float64(len(b.rays)) * float64(20+6*b.rank))
		sets := make([]bitset.Set, len(b.rays))
		for i := range sets {
			sets[i] = b.set(i)
		}
		raysOn = bitset.Transpose(sets, b.bits)
	}
	b.control.For((len(ends)+batch-1)/batch, func(n int) {
		f := finder{builder: b, raysOn: raysOn, common: make(bitset.Set, b.words)}
		for k := n * batch; k < min(len(ends), (n+1)*batch); k++ {
			partners[k] = f.neighbours(ends[k])
			b.control.Afford(exact.MatrixBytes(int(found.Add(int64(len(partners[k])))), b.dim), "the list of extreme rays")
			b.control.Spend(float64(f.steps))
		}
	})
	return partners, int(found.Load())
}

// finder looks for edges. Two rays span one exactly if no third is tight wherever both are.
type finder struct {
	*builder
	raysOn []bitset.Set // for each form; nil for a few searches
	missed []uint64
	near   []int
	common bitset.Set
	steps  int64 // of the last search
}

func (f *finder) neighbours(i int) (partners []int) {
	f.control.Check()
	f.findNear(i)
	f.steps += int64(len(f.near))
	own, across := f.set(i), -f.values[i].Sign()
	simple := own.Count() == f.rank-1
	witness := -1 // the last third ray, which often serves again
	for _, j := range f.near {
		if f.values[j].Sign() != across {
			continue
		}
		// The tight forms of a simple ray are independent, so any rank - 2 of them leave a plane.
		if simple || f.set(j).Count() == f.rank-1 {
			partners = append(partners, j)
			continue
		}
		f.common.Intersect(own, f.set(j))
		if witness >= 0 && witness != j && f.common.Within(f.set(witness)) {
			continue
		}
		f.control.Check()
		if k := slices.IndexFunc(f.near, func(k int) bool { return f.common.Within(f.set(k)) && k != j }); k >= 0 {
			witness, f.steps = f.near[k], f.steps+2*int64(k)
		} else {
			partners, f.steps = append(partners, j), f.steps+2*int64(len(f.near))
		}
	}
	return partners
}

// findNear lists the rays that share enough tight forms with ray i to be a neighbour, or a third ray.
func (f *finder) findNear(i int) {
	f.near = f.near[:0]
	own, enough := f.set(i), f.rank-2
	if tight := own.Count(); f.raysOn != nil && tight*(tight-enough+1) < 48*f.words {
		f.findNearByForms(i, tight-enough)
		return
	}
	f.steps = int64(len(f.rays) * f.words)
	if f.words == 1 {
		word := own[0]
		for j, other := range f.tight {
			if bits.OnesCount64(word&other) >= enough && j != i {
				f.near = append(f.near, j)
			}
		}
		return
	}
	for j := range f.rays {
		if own.Shared(f.set(j)) >= enough && j != i {
			f.near = append(f.near, j)
		}
	}
}

// findNearByForms is findNear for a ray with few tight forms, of which another may miss so many. It counts
// the misses of 64 rays at once: missed[k] holds the rays with more than k.
func (f *finder) findNearByForms(i, spare int) {
	words := bitset.Words(len(f.rays))
	f.missed = append(f.missed[:0], make([]uint64, (spare+1)*words)...)
	f.steps = 0
	for form := range f.set(i).All() {
		on := f.raysOn[form][:words]
		for k := spare; k > 0; k-- {
			more, fewer := f.missed[k*words:][:words], f.missed[(k-1)*words:][:words]
			for w, word := range on {
				more[w] |= fewer[w] &^ word
			}
		}
		for w, word := range on {
			f.missed[w] |= ^word
		}
		f.steps += int64(len(f.missed))
	}
	for w, word := range f.missed[spare*words:] {
		for near := ^word; near != 0; near &= near - 1 {
			if j := 64*w + bits.TrailingZeros64(near); j != i && j < len(f.rays) {
				f.near = append(f.near, j)
			}
		}
	}
}
