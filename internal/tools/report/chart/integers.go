package chart

import (
	"math"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/tools/report/label"
)

// Scale is an axis for integers of any size, with the function that gives their coordinates.
type Scale struct {
	Axis
	At func(exact.Int) float64
}

// Integers returns a linear scale from low to high. Where the labels would be too long it counts
// from low, or in a power of ten, and its title says so.
func Integers(title string, low, high exact.Int) Scale {
	const longest = 1e7
	var origin exact.Int
	span := high.Sub(low)
	if size := low.Abs(); size.Cmp(exact.New(longest)) > 0 && size.Cmp(span.Mul(exact.New(1000))) > 0 {
		origin = low
		sign := " − "
		if low.Sign() < 0 {
			sign = " + "
		}
		title += sign + label.Abridge(size.String(), 30)
	}
	unit := exact.One
	if size := exact.Max(low.Sub(origin).Abs(), high.Sub(origin).Abs()); size.Cmp(exact.New(10*longest)) > 0 {
		exponent := math.Floor(Log10(size)) - 4
		unit = exact.New(10).Pow(int(exponent))
		title += ", in units of " + label.Power(exponent)
	}
	at := func(x exact.Int) float64 { return Quotient(x.Sub(origin), unit) }
	return Scale{Linear(title, at(low), at(high)), at}
}

// LogIntegers returns a logarithmic scale from low, which is positive, to high.
func LogIntegers(title string, low, high exact.Int) Scale {
	return Scale{Log(title, Log10(low), Log10(high), label.Power), Log10}
}

// Log10 returns the logarithm of x, which is not negative and may be too large for a float.
func Log10(x exact.Int) float64 {
	shift := max(0, x.BitLen()-64)
	return math.Log10(x.Float(shift)) + float64(shift)*math.Log10(2)
}

// Quotient returns about x/y, where both may be too large for a float.
func Quotient(x, y exact.Int) float64 {
	shift := max(0, y.BitLen()-64)
	return x.Float(shift) / y.Float(shift)
}
