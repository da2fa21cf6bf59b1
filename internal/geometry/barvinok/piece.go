// Package barvinok splits a simplicial cone into a signed sum of cones of smaller determinant.
//
// The split is made in the dual. Take an integer form w = (a_1 y_1 + ... + a_d y_d) / Den in the cone's
// slacks, with some a_i > 0. Replacing slack i by w gives a cone of determinant |a_i|, and the cone is
// the sum of these with the signs of the a_i, up to sets that hold lines. Such sets have generating
// function 0, so the identity is exact on lattice points once every piece is flipped forward, and no
// face needs any care. Lattice reduction finds a w with all |a_i| about Den^(1-1/d).
package barvinok

import (
	"github.com/polyomega/polyomega/internal/geometry/cone"
	"github.com/polyomega/polyomega/internal/num/exact"
)

// Piece is a signed closed cone with the apex of the cone that it came from, the root.
//
// A new slack need not be an integer at that apex, so the Tableau's constants stay what they were at
// the root: the values at the apex, over the root's denominator. [Piece.Constant] and [Piece.Rounded]
// give the constants for slacks that are rounded to integers.
type Piece struct {
	cone.Tableau
	Sign    int
	Carried int // how many of the last rows the caller wants kept

	unit exact.Int // the root's denominator
	// phases holds each slack's value at the apex, over unit and modulo 1; nil at the root.
	// Where it is not nil, the first Dim rows are a basis of all integer forms.
	phases exact.Matrix
}

// Root returns t, whose last carried rows are to be kept, as a piece. It shares t's rows.
func Root(t *cone.Tableau, carried int) Piece {
	return Piece{Tableau: *t, Sign: 1, Carried: carried, unit: t.Den}
}

// IsRoot reports whether p has not been split off another piece.
func (p *Piece) IsRoot() bool { return p.phases == nil }

// Clone returns a copy that shares nothing with p.
func (p *Piece) Clone() *Piece {
	return &Piece{p.Tableau.Clone(), p.Sign, p.Carried, p.unit, p.phases.Clone()}
}

// at returns constants[0], plus the parameter's share if there is one.
func at(constants exact.Vector, parameter int64) exact.Int {
	if parameter == 0 {
		return constants[0]
	}
	return constants[0].Add(constants[1].Mul(exact.New(parameter)))
}

// Unit returns the root's denominator.
func (p *Piece) Unit() exact.Int { return p.unit }

// AtApex returns a row's value at the apex, over Unit.
func (p *Piece) AtApex(row exact.Vector, parameter int64) exact.Int {
	return at(row[p.Dim:], parameter)
}

// Offsets sets dst to how far each slack is rounded up, over Unit.
func (p *Piece) Offsets(dst exact.Vector, parameter int64) {
	if p.IsRoot() {
		clear(dst)
	}
	for j, phase := range p.phases {
		dst[j] = at(phase, parameter).Neg().Mod(p.unit)
	}
}

// Constant returns the constant of a row for the rounded slacks, given their Offsets.
func (p *Piece) Constant(row, offsets exact.Vector, parameter int64) exact.Int {
	value := p.AtApex(row, parameter)
	if p.IsRoot() {
		return value
	}
	return exact.Cross(value, p.Den, offsets.Dot(row), exact.New(-1), p.unit)
}

// Slope returns by how much a row's Constant grows when the parameter grows by a period of the root.
func (p *Piece) Slope(row exact.Vector, period exact.Int) exact.Int {
	return row[p.Dim+1].Mul(period).Quo(p.unit).Mul(p.Den)
}

// Rounded returns an ordinary tableau with the same lattice points as p at the given parameter.
func (p *Piece) Rounded(parameter int64) cone.Tableau {
	t := cone.Tableau{Dim: p.Dim, Den: p.Den, Rows: exact.NewMatrix(len(p.Rows), p.Dim+1)}
	offsets := make(exact.Vector, p.Dim)
	p.Offsets(offsets, parameter)
	for i, row := range p.Rows {
		copy(t.Rows[i], row[:p.Dim])
		t.Rows[i][p.Dim] = p.Constant(row, offsets, parameter)
	}
	return t
}
