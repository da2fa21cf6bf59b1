package family

import (
	"fmt"
	"math/big"
	"strings"
	"testing"
)

// The tests here hold the built-in families to formulas from the literature.

func requireAnswer(t *testing.T, family string, terms int, params string, want any) {
	t.Helper()
	if got := answer(t, family, terms, strings.Fields(params)...); got != fmt.Sprint(want) {
		t.Errorf("%s %s: got %s, want %v", family, params, got, want)
	}
}

// listed writes the terms of a series from degree 0 on, as answer does.
func listed(terms []int64) string {
	return "0:" + strings.ReplaceAll(strings.Trim(fmt.Sprint(terms), "[]"), " ", ",")
}

func choose(n, k int64) int64 { return new(big.Int).Binomial(n, k).Int64() }

func macMahon(rows, cols, height int64) int64 {
	product := big.NewRat(1, 1)
	for cell := range rows * cols {
		hook := cell/cols + cell%cols + 1
		product.Mul(product, big.NewRat(hook+height, hook))
	}
	return product.Num().Int64()
}

// partitionsInto returns the first terms of the product of 1 / (1 - q^part).
func partitionsInto(parts ...int) []int64 {
	terms := append([]int64{1}, make([]int64, 19)...)
	for _, part := range parts {
		for n := part; n < len(terms); n++ {
			terms[n] += terms[n-part]
		}
	}
	return terms
}

func TestPlanePartitions(t *testing.T) {
	requireAnswer(t, "plane-partitions", 20, "rows=3 cols=4", listed(partitionsInto(1, 2, 3, 4, 2, 3, 4, 5, 3, 4, 5, 6)))
	for _, box := range [][3]int64{{1, 5, 3}, {4, 3, 5}, {4, 4, 4}, {2, 2, 0}, {0, 3, 3}} {
		requireAnswer(t, "boxed-plane-partitions", 0, fmt.Sprintf("rows=%d cols=%d height=%d", box[0], box[1], box[2]), macMahon(box[0], box[1], box[2]))
	}
}

func TestPosets(t *testing.T) {
	// A forest has a hook formula: a factor for the size of each subtree.
	requireAnswer(t, "p-partitions", 20, "poset=[[4,2,1],[5,2],[3,1],[9]]", listed(partitionsInto(1, 1, 3, 1, 5, 1)))
	// The order polynomial of a grid counts boxed plane partitions.
	requireAnswer(t, "order-polytope", 4, "poset=[[1,2,3],[4,5,6],[1,4],[2,5],[3,6]]", listed([]int64{1, macMahon(2, 3, 1), macMahon(2, 3, 2), macMahon(2, 3, 3)}))
}

func TestFlowsGiveProductsOfCatalanNumbers(t *testing.T) {
	// Zeilberger's theorem, the conjecture of Chan, Robbins and Yuen.
	netflow, product := "", int64(1)
	for n := int64(1); n <= 5; n++ {
		netflow, product = netflow+fmt.Sprint(n, ","), product*choose(2*n, n)/(n+1)
		requireAnswer(t, "flows", 0, fmt.Sprintf("edges=list(combinations(range(1,%d),2)) netflow=[%s%d]", n+2, netflow, -n*(n+1)/2), product)
	}
}

func TestGelfandTsetlinPatterns(t *testing.T) {
	for _, top := range [][]int64{{3}, {5, 2}, {4, 4, 1, 0}, {6, 4, 3, 1, 1}} {
		weyl := big.NewRat(1, 1)
		for j := range top {
			for i := range j {
				weyl.Mul(weyl, big.NewRat(top[i]-top[j]+int64(j-i), int64(j-i)))
			}
		}
		requireAnswer(t, "gelfand-tsetlin", 0, "content=[] top=["+listed(top)[2:]+"]", weyl.Num())
	}
	// Standard tableaux, by the hook length formula.
	requireAnswer(t, "gelfand-tsetlin", 0, "top=[3,2,1] content=[1,1,1,1,1,1]", 720/(5*3*3))
	requireAnswer(t, "gelfand-tsetlin", 0, "top=[3,2,1] content=[1,1]", 0)
}

func TestHypersimplices(t *testing.T) {
	const n = 6
	for k := int64(1); k < n; k++ {
		terms := make([]int64, 8)
		for dilation := range int64(len(terms)) {
			// Inclusion and exclusion over the coordinates that are too large.
			for over, sign := int64(0), int64(1); over*(dilation+1) <= k*dilation; over, sign = over+1, -sign {
				terms[dilation] += sign * choose(n, over) * choose(k*dilation-over*(dilation+1)+n-1, n-1)
			}
		}
		requireAnswer(t, "hypersimplex", len(terms), fmt.Sprintf("n=%d k=%d", n, k), listed(terms))
	}
}

func TestQueens(t *testing.T) {
	for n := int64(1); n < 7; n++ {
		requireAnswer(t, "queens", 0, fmt.Sprint("queens=2 n=", n), n*(n-1)*(n-2)*(3*n-1)/6)
	}
}

func TestSelectionsAreThoseOfItertools(t *testing.T) {
	const agree = `
def system():
    for n in range(5):
        for k in range(6):
            tuples = [p for p in product(range(n), repeat = k) if len(set(p)) == k]
            if list(permutations(range(n), k)) != tuples or list(combinations(list(range(n)), k)) != [p for p in tuples if list(p) == sorted(p)]:
                fail(n, k)
    fail(permutations(range(20))[-1][:2], combinations(range(1000000000), 2)[-2], len(combinations(range(66), 33)))`
	job := mustOpen(t, write(t, "j.star", agree))
	requireContains(t, "", outcome(job, allPoints(t, job)[0]), "fail: (19, 18) (999999997, 999999999) 7219428434016265740")
}

func TestListsOfListsAsParameters(t *testing.T) {
	path := write(t, "j.star", "params = {'e': [[], [[1, 2], [3]]]}\ndef system(e):\n  if e and type(e[0]) == 'list': e[0].append(0)\n  return System([])")
	for param, want := range map[string]string{
		"e=[[1,2],[2,3]]":                               "[[1,2],[2,3]]",
		"e=[[1,2]],[],[(3,4)]":                          "[[1,2]] [] [[3,4]]",
		"e=[[[1,2]],[[3],[4]]]":                         "[[1,2]] [[3],[4]]",
		"e=combinations(combinations([1,2,3],2),2)":     "[[1,2],[1,3]] [[1,2],[2,3]] [[1,3],[2,3]]",
		"e=product(permutations([1,2]),[[5]],repeat=1)": "[[1,2],[5]] [[2,1],[5]]",
	} {
		job := mustOpen(t, path, param)
		var got []string
		for _, p := range allPoints(t, job) {
			requireContains(t, param, outcome(job, p), `"variables":0`)
			got = append(got, p.Values[0].Text)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %s, want %s", param, got, want)
		}
	}
}
