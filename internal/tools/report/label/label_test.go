package label

import (
	"cmp"
	"math"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestCompareOrdersByTheNumbersInTexts(t *testing.T) {
	ascending := []string{
		"-100000000000000000001", "-100000000000000000000", "-9", "0.25", "1/3", "0.5", "1/0", "9", "010", "10",
		"100000000000000000000", "100000000000000000001",
		"[]", "[-2]", "[-1,5]", "[1]", "[1,9]", "[1,9,1]", "[1,10]", "[100000000000000000000]",
		"case-9", "case-10", "n=-10", "n=-9", "n=9", "n=10",
	}
	for i, a := range ascending {
		for j, b := range ascending {
			if got := Compare(a, b); got != cmp.Compare(i, j) {
				t.Errorf("Compare(%q, %q) = %d", a, b, got)
			}
		}
	}
}

func TestAbridgeKeepsWholeCharactersAndTerms(t *testing.T) {
	for limit := range 60 {
		if got := Abridge(strings.Repeat("λ€", 20), limit); !utf8.ValidString(got) || len(got) > limit+len(Gap) {
			t.Errorf("limit %d: %q", limit, got)
		}
	}
	if got, want := Abridge(strings.Repeat("1234+", 30)+"5678", 34), "1234+1234+1234+…+1234+1234+5678"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestNumbers(t *testing.T) {
	for _, pair := range [][2]string{
		{Seconds(0.00099999), "1 ms"}, {Seconds(0.01234), "12.3 ms"}, {Seconds(4321), "4,320 s"},
		{Power(3), "1,000"}, {Power(400), "10⁴⁰⁰"}, {Power(math.Log10(2.5e9)), "2.5×10⁹"}, {Power(math.Log10(9.998e9)), "10¹⁰"},
		{Count(1, "cone"), "1 cone"}, {Count(1024, "batch"), "1,024 batches"},
	} {
		if pair[0] != pair[1] {
			t.Errorf("got %q, want %q", pair[0], pair[1])
		}
	}
}
