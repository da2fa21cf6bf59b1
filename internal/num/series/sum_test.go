package series

import (
	"math/rand/v2"
	"testing"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

func TestSignedSumsAndTheirQuasipolynomials(t *testing.T) {
	c, random := work.Unlimited(), rand.New(rand.NewPCG(15, 16))
	const length = 80
	for range 150 {
		var sum Sum
		want := make(exact.Vector, length)
		for range 1 + random.IntN(3) {
			s, a, shift := randomSeries(random).Canonical(c), exact.New(random.Int64N(5)-2), random.IntN(4)
			s.Shift = exact.New(int64(shift))
			sum.Add(c, a, s)
			want[shift:].AddMul(a, s.Terms(c, length))
		}
		total := sum.Total(c)
		shift := total.Shift.Int()
		if !want[:shift].IsZero() || !total.Terms(c, length-shift).Equal(want[shift:]) {
			t.Fatalf("%v for the terms %v", total, want)
		}
		if total.QuasipolynomialSize().Cmp(exact.New(300)) > 0 {
			continue
		}
		q := work.Must(total.Quasipolynomial(c))
		for n := q.From.Int(); n < length; n++ {
			var value exact.Rat
			for k, coefficient := range q.Coefficients[n%len(q.Coefficients)] {
				value = value.Add(coefficient.Mul(exact.New(int64(n)).Pow(k).Rat()))
			}
			if !value.Equal(want[n].Rat()) {
				t.Fatalf("%v: %v at %d, want %v", total, value, n, want[n])
			}
		}
	}
}

func TestPoleOfHigherOrderAwayFromOne(t *testing.T) {
	// -1/(1+q)^2 has the terms -(-1)^n (n + 1).
	s := Series{Numerator: exact.Ints(-1, 2, -1), Denominator: []int64{2, 2}}
	q := work.Must(s.Quasipolynomial(work.Unlimited()))
	if s.String() != "(-1 + 2*q - q^2)/(1-q^2)^2" || len(q.Coefficients[0]) != 2 || q.Coefficients[0][1].String() != "-1" {
		t.Errorf("%v has the quasi-polynomial %v", s, q)
	}
	if s := (Series{Shift: exact.One, Numerator: exact.Ints(-1)}); s.String() != "-q" {
		t.Errorf("-q is written %v", s)
	}
}
