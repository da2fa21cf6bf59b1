package typed_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/polyomega/polyomega/internal/format/jsonsys"
	"github.com/polyomega/polyomega/internal/format/source"
	"github.com/polyomega/polyomega/internal/format/typed"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

// spellings lists, for a system in JSON, ways to type it.
var spellings = map[string][]string{
	`["x","y"],"A":[[-2,-3]],"b":[-12]`: {
		"2x + 3y <= 12", "2 x+3*y ≤ 12", "x·2 + 3y < 13", "12 >= 2(x + y) + y", "x/3 + y/2 <= 2", "1/3x + 0.5y <= 2",
		"2x − 12 <= −3y # comment", "(2x +\n 3y) <= 12", "2x + \\\n 3y <= 1.2e1", `2x + 3y \leq 2^2*3`, "{2x + 3y <= 12}", "2x + 3y <= 12; x, y in N",
	},
	`["x","y"],"A":[[1,0],[-1,1],[0,-1]],"b":[1,0,-9]`: {
		"1 <= x <= y <= 9", "0 < x, x <= y; y < 10", "x >= 1 and y >= x && 9 >= y", "\nx >= 1\n\n# so\ny >= x,\ny <= 9\n", "(x >= 1) and (y >= x, y <= 9)",
	},
	`["x","y"],"A":[[1,0],[0,1]],"b":[1,1]`: {"x, y >= 1", "x,y > 0"},
	`["x","y"],"congruences":[{"a":[1,2],"b":1,"mod":3}]`: {
		"x + 2y = 1 (mod 3)", "x + 2y ≡ 1 mod 3", "x + 2y == 1 mod3", "x + 2y ~ 1 (3)", "(x + 2y) % 3 == 1", "x + 2y mod 3 = 1",
		"3 | x + 2y - 1", "congruent(x + 2y, 1, 3)", "Mod[x + 2y, 3] == 1", `x + 2y \equiv 1 \pmod{3}`, "x ≡ 1 - 2y(mod 3)",
	},
	`["x","y"],"A_eq":[[1,-1]],"b_eq":[0],"free":[0,1]`: {
		"free x, y; x = y", "x == y, free x y", "x = y, x free, y is free", "x, y free\nx = y", "free: x, y, x = y", "x = y, x, y ∈ ℤ",
	},
	`["a_1","x[2]","λ"],"A_eq":[[1,1,-2]],"b_eq":[0]`:                       {"a_1 + x[2] = 2λ", "a_{1} + x[ 02 ] = 2 λ"},
	`["x1","x2","x10"],"A":[[1,-1,3]],"b":[0],"free":[2],"grading":[0,5,0]`: {"3x10 + x1 >= x2; free x10; grading 5x2"},
	`["android","model","index"],"A":[[1,1,1]],"b":[1]`:                     {"android + model + index >= 1"},
	`["d","e"],"A":[[1,2]],"b":[3]`:                                         {"d + 2e - 3 >= 0"},
}

func TestSpellings(t *testing.T) {
	for want, texts := range spellings {
		for _, text := range texts {
			s, _, err := typed.Parse(source.FromString("", text))
			if err != nil {
				t.Errorf("%q: %v", text, err)
			} else if got := string(jsonsys.Append(nil, s)); got != `{"variables":`+want+"}" {
				t.Errorf("%q: got %s, want %s", text, got, want)
			}
		}
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"x*y <= 3":                        "column 2: a product of variables",
		"x y <= 3":                        "a product of variables",
		"x^2 <= 3":                        "not linear",
		"1/x <= 3":                        "division by a variable",
		"x/0 <= 3":                        "division by zero",
		"2x + <= 4":                       "column 6: expected a number or a variable",
		"x + y":                           "expected a relation",
		"x <= 3 +\ny >= 1":                "the line ends here",
		"x <= 1 000":                      "operator is missing",
		"x(1) <= 3":                       "the only functions",
		"x[i] <= 3":                       "as the index",
		"x = 1 (3)":                       "a congruence is written",
		"x ≡ 1":                           "the modulus",
		"x/2 = 1 mod 3":                   "a fraction where",
		"x = 1 mod 0":                     "must be positive",
		"2e-3f <= 1":                      "power of ten or a variable",
		"e1 + 2e2 <= 1":                   "power of ten or a variable",
		"x >= \u00ad3":                    "expected a number",
		"x >= 2 even":                     "not understood here",
		"x <= inf":                        "infinity",
		"x <= 1e99999":                    "limit",
		"x <= (9^9999)^9999":              "limit",
		"x >= 1; grading x + 1":           "no constant term",
		"# nothing":                       "no variables",
		strings.Repeat("(", 100000) + "x": "limit",
	} {
		if _, _, err := typed.Parse(source.FromString("", text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v; want %q", text, err, want)
		}
	}
}

func TestNestingReachesItsLimit(t *testing.T) {
	for _, shape := range [][3]string{{"(", "x", ") <= 3"}, {"(", "x <= 3", ")"}, {"not (", "x <= 3", ")"}, {"-abs(", "x", ") <= 3"}, {"(y = 1 or ", "x <= 3", ")"}} {
		for _, depth := range []int{source.MaxNesting, source.MaxNesting + 1} {
			text := strings.Repeat(shape[0], depth) + shape[1] + strings.Repeat(")", depth-1) + shape[2]
			s, _, err := typed.Parse(source.FromString("", text))
			if err == nil {
				_, err = jsonsys.Decode(jsonsys.Text(s, true))
			}
			if (err == nil) != (depth == source.MaxNesting) {
				t.Errorf("%q, %d deep: got %v", shape[0], depth, err)
			}
		}
	}
}

func TestPlainSystemsGetNoNote(t *testing.T) {
	for _, text := range []string{"2x + 3y <= 12, x >= 1", "x - y >= -2, y <= 0", "-2 <= x <= 2, free x", "2even + 3*odd <= 4"} {
		if _, notes, err := typed.Parse(source.FromString("", text)); notes != nil || err != nil {
			t.Errorf("%q: got %q, %v", text, notes, err)
		}
	}
}

func TestNotes(t *testing.T) {
	for text, want := range map[string]string{
		"free y; -2 <= y <= x, -1 <= z": `column 23: z is compared with a negative number; add "free z"`,
		"1 <= x, y <= 9":                "two constraints",
		"x <= 2e3":                      "power of ten",
		"x <= 3, free y":                "occurs in no constraint",
	} {
		if _, notes, err := typed.Parse(source.FromString("", text)); !strings.Contains(strings.Join(notes, "\n"), want) {
			t.Errorf("%q: got %q, %v; want %q", text, notes, err, want)
		}
	}
}

// Each relation between random rational expressions must hold at exactly the points where math/big says so.
func TestRelationsMeanWhatTheySay(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	holds := map[string][3]bool{"<": {true}, "<=": {true, true}, "=": {1: true}, ">=": {false, true, true}, ">": {2: true}}
	for range 300 {
		var c [3]*big.Rat
		for i := range c {
			c[i] = big.NewRat(random.Int64N(9)-4, random.Int64N(4)+1)
		}
		for relation, when := range holds {
			text := fmt.Sprintf("free x, y; %v x %s (%v)y + %v", c[0], relation, c[1], c[2])
			s, _, err := typed.Parse(source.FromString("", text))
			if err != nil {
				t.Fatal(err)
			}
			for i := range int64(49) {
				x, y := i/7-3, i%7-3
				left, right := big.NewRat(x, 1), big.NewRat(y, 1)
				if s.Contains(exact.Ints(x, y)) != when[1+left.Mul(left, c[0]).Cmp(right.Add(right.Mul(right, c[1]), c[2]))] {
					t.Fatalf("%s is misread at (%d, %d)", text, x, y)
				}
			}
		}
	}
}

func TestGrading(t *testing.T) {
	for _, c := range []struct{ system, text, want string }{
		{`{"variables":["a","b"]}`, "2b - a", "(-1,2)"},
		{`{"variables":["a","b"]}`, "[3, -4]", "(3,-4)"},
		{`{"variables":3}`, "x1 + 2x[3]", "(1,0,2)"},
		{`{"variables":["alpha","b"]}`, "alpa", `did you mean "alpha"`},
		{`{"variables":2}`, "x1/2", "a fraction"},
		{`{"variables":2}`, "1,2,3", "length 3"},
	} {
		s, _ := jsonsys.Decode(c.system)
		_, err := typed.Amend(s, typed.Grading, source.FromString("", c.text))
		if got := fmt.Sprint(s.Grading, err); !strings.Contains(got, c.want) {
			t.Errorf("%q: got %s, want %s", c.text, got, c.want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, texts := range spellings {
		for _, text := range texts {
			f.Add(text)
		}
	}
	for _, c := range pastes() {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		file := source.FromString("", text)
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		file.Control = work.NewControl(ctx, nil, 1<<26)
		s, _, err := typed.Parse(file)
		if err == nil {
			if _, err := jsonsys.Decode(string(jsonsys.Append(nil, s))); err != nil && !strings.Contains(err.Error(), "limit") {
				t.Errorf("the system is malformed: %v", err)
			}
		} else {
			s, _ = jsonsys.Decode(`{"variables":["x","y"]}`)
			_, err = typed.Amend(s, typed.Grading, file)
		}
		if _, placed := errors.AsType[*source.Error](err); err != nil && !placed && ctx.Err() == nil && !errors.As(err, new(*work.TooLargeError)) {
			t.Errorf("an error without a place: %v", err)
		}
	})
}
