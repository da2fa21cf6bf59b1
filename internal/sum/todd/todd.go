// Package todd expands the denominator of a cone in eps, modulo one prime at a time. With x = slope eps for
// each generator,
//
//	1 / (1 - e^x) = -1/x * e^(-x/2) * (x/2) / sinh(x/2).
//
// The last factor is even, and the logarithm of the product of all of them needs only power sums of
// the slopes. A constant term does not change when eps is scaled, so slopes and shifts need only be
// right up to a common factor: plain residues serve as they are, without conversion to Montgomery's form.
package todd

import "github.com/polyomega/polyomega/internal/num/modular"

// Expansion holds the denominator of one cone at a time.
type Expansion struct {
	Dim       int
	Field     modular.Field
	constants *modular.Constants

	Slopes  []uint64
	Product uint64   // of minus the slopes
	Center  uint64   // half their sum
	Log     []uint64 // m times the coefficient of eps^m in the logarithm of the even factors
	Series  []uint64 // their product, up to eps^dim

	squares, powers, halfLog, halfSeries []uint64
}

// New returns an Expansion for cones of the given dimension.
func New(dim int) Expansion {
	cells := make([]uint64, 7*(dim+1))
	next := func(n int) (part []uint64) {
		part, cells = cells[:n], cells[n:]
		return part
	}
	return Expansion{Dim: dim, Slopes: next(dim), Log: next(dim + 1), Series: next(dim + 1),
		squares: next(dim), powers: next(dim), halfLog: next(dim/2 + 1), halfSeries: next(dim/2 + 1)}
}

// Use selects the prime. The caller then sets the slopes and calls Expand.
func (t *Expansion) Use(prime *modular.Prime) {
	t.Field, t.constants = prime.Field, prime.Constants(t.Dim+2)
}

// Expand computes Product, Center, Log and Series from the slopes.
func (t *Expansion) Expand() {
	f, half := t.Field, t.constants.Inverse[2]
	product, sum := f.One, uint64(0)
	squares, powers := t.squares[:len(t.Slopes)], t.powers[:len(t.Slopes)]
	for i, slope := range t.Slopes {
		product, sum = f.Mul(product, f.Neg(slope)), f.Add(sum, slope)
		squares[i] = f.Mul(slope, slope)
		powers[i] = f.One
	}
	t.Product, t.Center = product, f.Mul(sum, half)
	for m := 1; m < len(t.halfLog); m++ {
		sum = 0
		for i, square := range squares {
			powers[i] = f.Mul(powers[i], square)
			sum = f.Add(sum, powers[i])
		}
		t.Log[2*m] = f.Mul(sum, t.constants.LogSinh[2*m])
		t.halfLog[m] = f.Mul(t.Log[2*m], half)
	}
	t.Exp(t.halfSeries, t.halfLog, f.One)
	for m, coefficient := range t.halfSeries {
		t.Series[2*m] = coefficient
	}
}

// Exp sets series to scale times the exponential of the series whose m-th coefficient is log[m] / m.
func (t *Expansion) Exp(series, log []uint64, scale uint64) {
	series[0] = scale
	for n := 1; n < len(series); n++ {
		series[n] = t.Field.Mul(t.Field.Convolve(series[:n], log[1:]), t.constants.Inverse[n])
	}
}

// Exponential sets series to e^(x eps).
func (t *Expansion) Exponential(series []uint64, x uint64) {
	power := t.Field.One
	for m := range series {
		series[m] = t.Field.Mul(power, t.constants.InverseFactorial[m])
		power = t.Field.Mul(power, x)
	}
}
