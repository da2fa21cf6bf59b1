package guess

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/laurent"
	"github.com/polyomega/polyomega/internal/work"
)

// try guesses from the values at the given parameters.
func try(of func(n int) value, parameters ...int) (*Guess, *Miss) {
	t := task{Control: work.Unlimited(), column: "a", over: "n", values: map[int]value{}}
	for _, n := range parameters {
		t.values[n] = of(n)
	}
	return t.run()
}

func span(first, last int) (all []int) {
	for n := first; n <= last; n++ {
		all = append(all, n)
	}
	return all
}

func numbers(of func(n int) exact.Rat) func(int) value {
	return func(n int) value { return value{number: of(n)} }
}

func factorial(n int) exact.Rat { return exact.FromBig(new(big.Int).MulRange(1, int64(n))).Rat() }

func randomPolynomial(random *rand.Rand, degree int) exact.Vector {
	p := make(exact.Vector, degree+1)
	for i := range p {
		p[i] = exact.New(1 + random.Int64N(9))
	}
	return p
}

// randomRecurrence returns a sequence from n = 0 on. Its coefficients are positive, so it has no 0.
func randomRecurrence(random *rand.Rand, order, degree int) func(int) exact.Rat {
	var polynomials exact.Matrix
	var known []exact.Rat
	for range order {
		polynomials, known = append(polynomials, randomPolynomial(random, degree)), append(known, exact.New(1+random.Int64N(1<<62)).Rat())
	}
	return func(n int) exact.Rat {
		for k := len(known); k <= n; k++ {
			var sum exact.Rat
			for i, p := range polynomials {
				sum = sum.Add(evaluate(p, integer(k).Rat()).Mul(known[k-1-i]))
			}
			known = append(known, sum)
		}
		return known[n]
	}
}

// A sample draws a sequence, and says how many values fit it and which kinds may describe it.
type sample func(*rand.Rand) (of func(int) value, needs int, kinds []string)

var samples = map[string]sample{
	"quasi-polynomial": func(random *rand.Rand) (func(int) value, int, []string) {
		period, degree := 1+random.IntN(5), random.IntN(4)
		var polynomials exact.Matrix
		for range period {
			polynomials = append(polynomials, randomPolynomial(random, degree))
		}
		return numbers(func(n int) exact.Rat {
			return evaluate(polynomials[n%period], integer(n).Rat()).Mul(exact.NewRat(exact.New(1<<62), exact.New(3)))
		}), period * (degree + 2), []string{Quasipolynomial}
	},
	"recurrence": func(random *rand.Rand) (func(int) value, int, []string) {
		order := 2 + random.IntN(5)
		return numbers(randomRecurrence(random, order, 0)), 2 * order, []string{Recurrence}
	},
	"polynomial recurrence": func(random *rand.Rand) (func(int) value, int, []string) {
		order, degree := 2+random.IntN(2), 1+random.IntN(2)
		return numbers(randomRecurrence(random, order, degree)), (order+1)*(degree+2) - 2, []string{PolynomialRecurrence}
	},
	"factorials": func(random *rand.Rand) (func(int) value, int, []string) {
		top, bottom, factor := linear{2 + random.IntN(3), random.IntN(6)}, linear{1 + random.IntN(3), random.IntN(6)}, linear{1 + random.IntN(3), 1 + random.IntN(5)}
		base := exact.NewRat(exact.New(-7), exact.New(1+random.Int64N(3)))
		return numbers(func(n int) exact.Rat {
			return factorial(top.at(n)).Div(factorial(bottom.at(n))).Mul(integer(factor.at(n)).Rat()).Mul(power(base, n))
		}), 2*max(top.slope, bottom.slope) + 4, []string{Factorials}
	},
	"product": func(random *rand.Rand) (func(int) value, int, []string) {
		depth, names := random.IntN(3), []string{"t", "q"}[random.IntN(2):]
		var exponents exact.Matrix
		for range 3 * len(names) {
			exponents = append(exponents, randomPolynomial(random, random.IntN(3)))
		}
		shift, powers := randomPolynomial(random, 2), []int{-1, -2, 1}
		var factors func(depth, n int) laurent.Factors
		factors = func(depth, n int) (all laurent.Factors) {
			for k := 1; k <= n && depth > 0; k++ {
				all = times(all, factors(depth-1, k))
			}
			for j := 0; j < len(powers) && depth == 0; j++ {
				var exponent exact.Vector
				for _, p := range exponents[j*len(names):][:len(names)] {
					exponent = append(exponent, evaluate(p, integer(n).Rat()).Num())
				}
				all = times(all, laurent.Factors{{Ratio: laurent.Monomial(exponent), Power: powers[j]}})
			}
			return all
		}
		return func(n int) value {
			lead := laurent.Term{Coefficient: integer(n + 1).Rat(), Exponent: slices.Repeat(exact.Vector{evaluate(shift, integer(n).Rat()).Num()}, len(names))}
			return value{names: names, product: laurent.Product{Lead: lead, Factors: factors(depth, n)}}
		}, 20, []string{Product} // exponents may pass each other as late as n = 9
	},
}

// spoiled returns of with its value at one place changed a little.
func spoiled(of func(int) value, at int) func(int) value {
	return func(n int) value {
		v := of(n)
		if n == at && v.names == nil {
			v.number = v.number.Add(exact.One.Rat())
		} else if n == at {
			v.product = v.product.Times(laurent.Factor{Ratio: laurent.Monomial(slices.Repeat(exact.Ints(5), len(v.names))), Power: 1})
		}
		return v
	}
}

func TestRecoversRandomFormulasButNoSpoiledOne(t *testing.T) {
	rounds := 12
	if testing.Short() {
		rounds = 2
	}
	for name, draw := range samples {
		random := rand.New(rand.NewPCG(1, uint64(len(name))))
		for range rounds {
			of, needs, kinds := draw(random)
			first := random.IntN(3)
			last := first + needs + confirmations - 1
			g, miss := try(of, span(first, last)...)
			if g == nil {
				t.Fatalf("%s: %+v", name, miss)
			}
			if !slices.Contains(kinds, g.Kind) || g.NextAt != last+1 || g.Next != of(last+1).String() ||
				len(g.ConfirmedOn) < confirmations || g.ConfirmedOn[0] <= slices.Max(g.FittedOn) {
				t.Fatalf("%s: got %+v, and the next value is %v", name, g, of(last+1))
			}
			if g, _ := try(spoiled(of, last), span(first, last)...); g != nil {
				t.Fatalf("%s: with its last value changed: %+v", name, g)
			}
			if g, _ := try(spoiled(of, last+9), append(span(first, last), last+9)...); g != nil {
				t.Fatalf("%s: with a wrong value after a gap: %+v", name, g)
			}
		}
	}
}

func TestFindsNothingInRandomData(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for round := range 48 {
		size := []int64{10, 1000, 1 << 62}[round%3]
		of := func(int) value {
			x := exact.New(1 + random.Int64N(size))
			if round%4 > 0 {
				return value{number: x.Rat()}
			}
			return value{names: byDegree, product: laurent.Product{Lead: laurent.One(1)[0], Factors: laurent.Factors{{Ratio: laurent.Monomial(exact.Vector{x}), Power: -1}}}}
		}
		if g, miss := try(of, span(1, 1+random.IntN(30))...); g != nil || len(miss.More) == 0 {
			t.Fatalf("got %+v, %+v", g, miss)
		}
	}
}

func TestFormulasAsTheyAreWritten(t *testing.T) {
	f := factorial
	matrices := func(n int) exact.Rat { // alternating sign
		product := exact.One.Rat()
		for k := range n {
			product = product.Mul(f(3*k + 1)).Div(f(n + k))
		}
		return product
	}
	for want, of := range map[string]func(int) exact.Rat{
		"a(n) = 0":                              func(int) exact.Rat { return exact.Rat{} },
		"a(n) = n^2":                            func(n int) exact.Rat { return integer(max(n*n, 5)).Rat() },
		"a(n) = 3*2^n":                          func(n int) exact.Rat { return integer(3 << n).Rat() },
		"a(n) = (2*n)!/(n!*(n+1)!)":             func(n int) exact.Rat { return f(2 * n).Div(f(n)).Div(f(n + 1)) },
		"a(n) = (3*n)!/((2*n+1)!*n!)":           func(n int) exact.Rat { return f(3 * n).Div(f(n)).Div(f(2*n + 1)) },
		"a(n) = (n+40)!/n!":                     func(n int) exact.Rat { return f(n + 40).Div(f(n)) },
		"a(n) = n!*(20-n)!":                     func(n int) exact.Rat { return f(20 - n).Mul(f(n)) },
		"a(n) = n/2 - 1/4 + [1, -1][n mod 2]/4": func(n int) exact.Rat { return integer(n / 2).Rat() },
		"a(n) = 3*a(n-1) - 2*a(n-2), with a(1) = 1, a(2) = 3":       func(n int) exact.Rat { return integer(1<<n - 1).Rat() },
		"a(n) = product(2*(3*k-2)!*k!/((2*k-2)!*(2*k)!), k = 1..n)": matrices,
	} {
		if g, miss := try(numbers(of), span(1, 14)...); g == nil || g.Formula != want {
			t.Errorf("got %+v, %+v; want %s", g, miss, want)
		}
	}
}

func TestSaysHowManyMoreToCompute(t *testing.T) {
	cubes := numbers(func(n int) exact.Rat { return integer(n*n*n + 100).Rat() })
	for last, want := range map[int][]int{2: {3, 4, 5}, 4: {5, 6, 7}, 5: {6, 7}, 6: {7}} {
		if g, miss := try(cubes, span(1, last)...); g != nil || !slices.Equal(miss.More, want) {
			t.Errorf("up to %d: got %+v, %+v", last, g, miss)
		}
	}
	if g, miss := try(cubes, span(1, 7)...); g == nil {
		t.Errorf("got %+v", miss)
	}
}

// Every recurrence of a large order fits the first piece in many ways, and none may be solved for.
func TestALateBreakRefutesEverything(t *testing.T) {
	if g, _ := try(numbers(func(n int) exact.Rat { return integer(n * min(n, 110)).Rat() }), span(1, 112)...); g != nil {
		t.Fatalf("got %+v", g)
	}
}

func TestAQuasipolynomialMayStartLate(t *testing.T) {
	g, miss := try(numbers(func(n int) exact.Rat { return integer(n * min(n, 30)).Rat() }), span(1, 70)...)
	if g == nil || g.Formula != "a(n) = 30*n" || ranges(g.FittedOn) != "30..31" {
		t.Fatalf("got %+v, %+v", g, miss)
	}
}

func TestARecurrenceListsTheValuesThatItLeavesOpen(t *testing.T) {
	g, miss := try(numbers(func(n int) exact.Rat { return factorial(max(n, 0)).Mul(integer(min(max(n, 0), 1)).Rat()) }), span(-6, 12)...)
	if g == nil || g.Formula != "(n - 1)*a(n) = (n^2 - n)*a(n-1), with a(-6) = 0, a(1) = 1" {
		t.Fatalf("got %+v, %+v", g, miss)
	}
}

func TestStepsAndGaps(t *testing.T) {
	squares := numbers(func(n int) exact.Rat { return integer(n * n).Rat() })
	g, miss := try(squares, -20, -5, -2, 1, 4, 7, 10, 11, 40)
	if g == nil || g.Formula != "a(m) = 9*m^2 + 6*m + 1, at n = 3*m + 1" || ranges(g.ConfirmedOn) != "4, 7, 10, 40" || g.NextAt != 43 || g.Next != "1849" {
		t.Fatalf("got %+v, %+v", g, miss)
	}
}
