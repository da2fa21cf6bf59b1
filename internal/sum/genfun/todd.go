package genfun

import "github.com/polyomega/polyomega/internal/num/modular"

// todd expands the denominator of a cone in eps, modulo one prime at a time. With x = slope eps for
// each generator,
//
//	1 / (1 - e^x) = -1/x * e^(-x/2) * (x/2) / sinh(x/2).
//
// The last factor is even, and the logarithm of the product of all of them needs only power sums of
// the slopes. A constant term does not change when eps is scaled, so slopes and shifts need only be
// right up to a common factor: plain residues serve as they are, without conversion to Montgomery's form.
type todd struct {
	dim       int
	field     modular.Field
	constants *modular.Constants

	slopes  []uint64
	product uint64   // of minus the slopes
	center  uint64   // half their sum
	log     []uint64 // m times the coefficient of eps^m in the logarithm of the even factors
	series  []uint64 // their product, up to eps^dim

	squares, powers, halfLog, halfSeries []uint64
}

func newTodd(dim int) todd {
	cells := make([]uint64, 7*(dim+1))
	next := func(n int) (part []uint64) {
		part, cells = cells[:n], cells[n:]
		return part
	}
	return todd{dim: dim, slopes: next(dim), log: next(dim + 1), series: next(dim + 1),
		squares: next(dim), powers: next(dim), halfLog: next(dim/2 + 1), halfSeries: next(dim/2 + 1)}
}

// use selects the prime. The caller then sets the slopes and calls expand.
func (t *todd) use(prime *modular.Prime) {
	t.field, t.constants = prime.Field, prime.Constants(t.dim+2)
}

func (t *todd) expand() {
	f, half := t.field, t.constants.Inverse[2]
	product, sum := f.One, uint64(0)
	squares, powers := t.squares[:len(t.slopes)], t.powers[:len(t.slopes)]
	for i, slope := range t.slopes {
		product, sum = f.Mul(product, f.Neg(slope)), f.Add(sum, slope)
		squares[i] = f.Mul(slope, slope)
		powers[i] = f.One
	}
	t.product, t.center = product, f.Mul(sum, half)
	for m := 1; m < len(t.halfLog); m++ {
		sum = 0
		for i, square := range squares {
			powers[i] = f.Mul(powers[i], square)
			sum = f.Add(sum, powers[i])
		}
		t.log[2*m] = f.Mul(sum, t.constants.LogSinh[2*m])
		t.halfLog[m] = f.Mul(t.log[2*m], half)
	}
	t.exp(t.halfSeries, t.halfLog, f.One)
	for m, coefficient := range t.halfSeries {
		t.series[2*m] = coefficient
	}
}

// exp sets series to scale times the exponential of the series whose m-th coefficient is log[m] / m.
func (t *todd) exp(series, log []uint64, scale uint64) {
	series[0] = scale
	for n := 1; n < len(series); n++ {
		series[n] = t.field.Mul(t.field.Convolve(series[:n], log[1:]), t.constants.Inverse[n])
	}
}

// exponential sets series to e^(x eps).
func (t *todd) exponential(series []uint64, x uint64) {
	power := t.field.One
	for m := range series {
		series[m] = t.field.Mul(power, t.constants.InverseFactorial[m])
		power = t.field.Mul(power, x)
	}
}
