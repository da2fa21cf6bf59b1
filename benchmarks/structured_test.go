package benchmarks

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/polyomega/polyomega/benchmarks/internal/answer"
	"github.com/polyomega/polyomega/internal/num/exact"
)

func TestStructuredAnswersFollowFromFormulas(t *testing.T) {
	want := map[string]string{
		"zigzag-40":               ehrhartSeries(40, func(t int) exact.Int { return zigzags(40, t) }),
		"cross-polytope-10":       ehrhartSeries(10, func(t int) exact.Int { return crossPolytope(10, t) }),
		"gaussian-100":            bigSeries(gaussian(100), nil),
		"permutahedron-9":         forests(9).String(),
		"dice-20":                 dice(20, 99999, 1000000).String(),
		"cayley-30":               cayley(30).String(),
		"partitions-1000":         partitions(1000).String(),
		"volume-order-polytope-6": standardTableaux(6).String(),
	}
	grow := func(family string, sizes []int, formula func(n int) string) {
		for _, n := range sizes {
			want[fmt.Sprint(family, "-", n)] = formula(n)
		}
	}
	grow("plane-partitions", []int{4, 5, 6, 7}, func(n int) string { return bigSeries(exact.Ints(1), hooks(n)) })
	grow("order-polytope", []int{4, 5, 6}, func(n int) string { return ehrhartSeries(n*n, func(t int) exact.Int { return boxed(n, t) }) })
	grow("boxed", []int{6, 8, 10}, func(n int) string { return boxed(n, n).String() })
	grow("alternating-sign", []int{8, 10, 12}, func(n int) string {
		return product(n, func(k int) exact.Rat { return exact.NewRat(factorial(3*k+1), factorial(n+k)) }).String()
	})
	grow("hypersimplex", []int{10, 20, 30}, func(n int) string { return ehrhartSeries(n-1, func(t int) exact.Int { return dice(n, t, t*n/2) }) })
	// By Weyl's formula, each pair of places in the top row 2 (n-1, ..., 0) gives a factor 3.
	grow("gelfand-tsetlin", []int{6, 7, 8}, func(n int) string { return exact.New(3).Pow(n * (n - 1) / 2).String() })
	// Zeilberger's product of Catalan numbers.
	grow("kostant", []int{8, 9, 10}, func(n int) string {
		return product(n, func(k int) exact.Rat { return exact.NewRat(binomial(2*k+2, k+1), exact.New(int64(k+2))) }).String()
	})
	for name, text := range want {
		if got := suiteCase(t, name).Answer; got != answer.Shorten(text) {
			t.Errorf("%s has the answer %s, want %s", name, got, answer.Shorten(text))
		}
	}
}

func bigSeries(numerator exact.Vector, denominator []int) string {
	for numerator[len(numerator)-1].IsZero() {
		numerator = numerator[:len(numerator)-1]
	}
	return strings.ReplaceAll(fmt.Sprintf("[0 %v %v]", []exact.Int(numerator), denominator), " ", ",")
}

// ehrhartSeries returns that of a lattice polytope, from the points in its first dilates.
func ehrhartSeries(dimension int, points func(t int) exact.Int) string {
	numerator := make(exact.Vector, dimension+1)
	for t := range numerator {
		numerator[t] = points(t)
	}
	for range dimension + 1 {
		numerator[1:].Sub(numerator.Clone())
	}
	return bigSeries(numerator, slices.Repeat([]int{1}, dimension+1))
}

func binomial(n, k int) exact.Int { return exact.FromBig(new(big.Int).Binomial(int64(n), int64(k))) }
func factorial(n int) exact.Int   { return exact.FromBig(new(big.Int).MulRange(1, int64(n))) }

func product(n int, factor func(k int) exact.Rat) exact.Int {
	value := exact.One.Rat()
	for k := range n {
		value = value.Mul(factor(k))
	}
	return value.Num()
}

// hooks returns the hook lengths of the n x n square, in order.
func hooks(n int) (lengths []int) {
	for k := range n * n {
		lengths = append(lengths, k/n+k%n+1)
	}
	slices.Sort(lengths)
	return lengths
}

// boxed is MacMahon's formula for the box n x n x t.
func boxed(n, t int) exact.Int {
	lengths := hooks(n)
	return product(n*n, func(k int) exact.Rat {
		return exact.NewRat(exact.New(int64(lengths[k]+t)), exact.New(int64(lengths[k])))
	})
}

func standardTableaux(n int) exact.Int {
	lengths := hooks(n)
	return product(n*n, func(k int) exact.Rat { return exact.NewRat(exact.New(int64(k+1)), exact.New(int64(lengths[k]))) })
}

// dice counts n numbers from 0 to top with the given total, by inclusion and exclusion.
func dice(n, top, total int) (count exact.Int) {
	for over := 0; over <= n && over*(top+1) <= total; over++ {
		count = count.Add(binomial(n, over).Mul(binomial(total-over*(top+1)+n-1, n-1)).Mul(exact.New(-1).Pow(over)))
	}
	return count
}

func crossPolytope(n, t int) (count exact.Int) {
	for used := range n + 1 {
		count = count.Add(binomial(n, used).Mul(binomial(t, used)).Mul(exact.New(2).Pow(used)))
	}
	return count
}

func zigzags(n, t int) exact.Int {
	byLast := make(exact.Vector, t+1)
	byLast[0] = exact.One
	for range n + 1 {
		for i := range t {
			byLast[i+1] = byLast[i+1].Add(byLast[i])
		}
		slices.Reverse(byLast)
	}
	return byLast[0]
}

// gaussian returns the q-binomial coefficient of 2n over n.
func gaussian(n int) exact.Vector {
	p := make(exact.Vector, n*n+1)
	p[0] = exact.One
	for k := 1; k <= n; k++ {
		p[n+k:].Sub(p.Clone())
		for i := k; i < len(p); i++ {
			p[i] = p[i].Add(p[i-k])
		}
	}
	return p
}

// forests counts the labelled forests, by the size k of the first vertex's tree.
func forests(n int) (count exact.Int) {
	if n == 0 {
		return exact.One
	}
	for k := 1; k <= n; k++ {
		count = count.Add(binomial(n-1, k-1).Mul(exact.New(int64(k)).Pow(max(0, k-2))).Mul(forests(n - k)))
	}
	return count
}

// cayley sums over the last part first. The number of ways to go on from a part x is a polynomial in x,
// which is kept as its values at 0, ..., n and extended by its differences.
func cayley(n int) exact.Int {
	ways := slices.Repeat(exact.Vector{exact.One}, n+1)
	for range n {
		for x := n + 1; x <= 2*n; x++ {
			var next exact.Int
			for k := 1; k <= n+1; k++ {
				next = next.Sub(binomial(n+1, k).Mul(ways[x-k]).Mul(exact.New(-1).Pow(k)))
			}
			ways = append(ways, next)
		}
		sums := exact.Vector{{}}
		for x := 1; x <= n; x++ {
			sums = append(sums, sums[x-1].Add(ways[2*x-1]).Add(ways[2*x]))
		}
		ways = sums
	}
	return ways[1]
}

func partitions(n int) exact.Int {
	ways := make(exact.Vector, n+1)
	ways[0] = exact.One
	for part := 1; part <= n; part++ {
		for i := part; i <= n; i++ {
			ways[i] = ways[i].Add(ways[i-part])
		}
	}
	return ways[n]
}
