package lift

import (
	"slices"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/lattice"
	"github.com/polyomega/polyomega/internal/num/partition"
	"github.com/polyomega/polyomega/internal/work"
)

// Block is a factor of a region, with its share of some forms.
type Block struct {
	Region *Region
	Forms  exact.Matrix // in the region's variables
}

// Blocks writes the region's lattice points as a product, so that the factors can be solved apart.
//
// It looks in the start cone's slacks, where products show that the user's variables hide: a chain
// of diamond partitions is one there. Two axes belong together if a constraint uses both, or a row of
// the lattice's Hermite basis does; that basis is unique, so it splits whenever the lattice does.
func (r *Region) Blocks(c *work.Control, forms ...exact.Vector) []Block {
	whole := []Block{{r, forms}}
	v := r.start
	if len(v.Lifted) == 0 {
		return whole
	}
	groups := partition.New(r.Dim)
	joinsAll := func(rows exact.Matrix) bool {
		return slices.ContainsFunc(rows, func(row exact.Vector) bool {
			groups.JoinSupport(row)
			return groups.Count() == 1
		})
	}
	if joinsAll(v.Constraints()) {
		return whole
	}
	coset := r.hermite(c)
	if joinsAll(coset.Basis) {
		return whole
	}

	var blocks []Block
	carried := make(exact.Matrix, len(forms))
	for i, form := range forms {
		c.Check()
		carried[i] = r.Express(form)
	}
	size := r.Express(r.Size())
	classes, _ := groups.Classes()
	for _, axes := range classes {
		blocks = append(blocks, r.block(c, coset, axes, size, carried))
	}
	// Every block has taken the values at the origin as its constants. One of them is enough.
	for _, b := range blocks[1:] {
		for _, form := range b.Forms {
			form[b.Region.Dim] = exact.Int{}
		}
	}
	return blocks
}

func (r *Region) hermite(c *work.Control) lattice.Coset {
	return lattice.SolveCongruences(c, r.start.Rows, r.start.Den, r.start.Periods())
}

// block returns the factor on the given axes. Its variables are the coefficients of those Hermite rows.
func (r *Region) block(c *work.Control, coset lattice.Coset, axes []int, size exact.Vector, carried exact.Matrix) Block {
	v := r.start
	restrict := func(row exact.Vector) exact.Vector {
		c.Check()
		form := make(exact.Vector, len(axes)+1)
		for k, j := range axes {
			form[k] = coset.Basis[j].Dot(row)
		}
		form[len(axes)] = coset.Origin.Dot(row).Add(row[r.Dim])
		form.Divide(v.Den)
		return form
	}
	var forms, written exact.Matrix
	slack := make(exact.Vector, r.Dim+1)
	for _, j := range axes {
		v.SlackForm(slack, v.Slacks[j])
		forms, written = append(forms, restrict(slack)), append(written, r.Written[v.Slacks[j]])
	}
	for i, row := range v.Constraints() {
		if slices.ContainsFunc(axes, func(j int) bool { return !row[j].IsZero() }) {
			forms, written = append(forms, restrict(row)), append(written, r.Written[v.Lifted[i]])
		}
	}
	region := New(c, len(axes), forms)
	region.Written, region.size = written, restrict(size)
	b := Block{Region: region}
	for _, row := range carried {
		b.Forms = append(b.Forms, restrict(row))
	}
	return b
}
