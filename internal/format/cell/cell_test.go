package cell

import (
	"fmt"
	"testing"

	"github.com/polyomega/polyomega/internal/num/exact"
)

func TestValuesComeBackAsSet(t *testing.T) {
	wide := exact.New(1 << 62).Mul(exact.New(-8))
	matrix, shift := NewMatrix("m", Integer), NewInteger("shift", Int64)
	fractions := ListOf[[]exact.Rat](NewRational("f"))
	var row Row
	matrix.Set(&row, exact.Matrix{{}, {wide, exact.One}, {}})
	fractions.Set(&row, []exact.Rat{exact.NewRat(exact.New(-3), exact.New(6)), {}})
	if _, ok := shift.Get(row); ok {
		t.Error("a column that was not set is not NULL")
	}
	shift.Set(&row, wide)
	const want = "[[[],[-36893488147419103232,1],[]] [-1/2,0] -36893488147419103232]"
	if got := fmt.Sprint(row); got != want {
		t.Errorf("the row is %s", got)
	}
	if m := matrix.Value(row); len(m) != 3 || !m[1][0].Equal(wide) || fractions.Value(row)[0].String() != "-1/2" {
		t.Errorf("read back %v and %v", m, fractions.Value(row))
	}
	if row.Find("m").Overflow() != nil || row.Find("shift").Overflow() == nil {
		t.Error("only the BIGINT is too wide for its column")
	}
}

func TestMalformedLeavesAreNoticed(t *testing.T) {
	for leaf, texts := range map[Leaf][]string{Integer: {"", "-", "1/2", "1e3", " 1", "--1"}, Rational: {"1/0", "1/", "/2", "1/-2", "0.5"}} {
		for _, text := range texts {
			if c := (Cell{Field: &Field{Leaf: leaf}}); c.Add(text) {
				t.Errorf("%q passes as leaf %d", text, leaf)
			}
		}
	}
}
