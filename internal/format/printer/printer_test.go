package printer

import (
	"slices"
	"strings"
	"testing"

	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/laurent"
)

func TestNamesAreReadableAndDistinct(t *testing.T) {
	given := strings.Fields("a_1 a1 a[1] I E λ lambda x[1,2] Pi x' é")
	for format, want := range map[Format]string{
		Text:        "a_1 a1 a[1] I E λ lambda x[1,2] Pi x' é",
		Sage:        "a_1 a1 a_1_ I_ E_ lambda_ lambda__ x_1_2 Pi_ xp u00e9",
		Maple:       "a_1 a1 a_1_ I_ E lambda_ lambda x_1_2 Pi_ xp u00e9",
		Mathematica: "a1v a1 a1vv vI vE lambdav lambda x1x2 vPi xp u00e9",
		LaTeX:       `a_{1} a_{1}' a_{1}'' I E \lambda \lambda' x_{1,2} \Pi \mathit{xp} \mathit{u00e}_{9}`,
	} {
		if got := spellNames(format, given); !slices.Equal(got, strings.Fields(want)) {
			t.Errorf("%v: got %s, want %s", format, got, want)
		}
	}
}

func printed(t *testing.T, format Format, s *system.System, answer Answer) (out, notes string) {
	t.Helper()
	var o, n strings.Builder
	if err := (Printer{format, &o, &n}).Print(s, answer); err != nil {
		t.Fatal(err)
	}
	return strings.TrimSuffix(o.String(), "\n"), strings.TrimSuffix(n.String(), "\n")
}

func TestFractionInEveryFormat(t *testing.T) {
	s := &system.System{Variables: 2, Names: []string{"a_1", "I"}, Free: []bool{false, true}}
	f := laurent.Fraction{
		Numerator:   laurent.Polynomial{{Coefficient: exact.New(-3).Rat(), Exponent: exact.Ints(12, -1)}},
		Denominator: laurent.Factors{{Ratio: laurent.Monomial(exact.Ints(1, -2)), Power: 2}},
	}
	for format, want := range map[Format][2]string{
		Text:        {"variables: a_1, I (non-negative integers, except free I)\nnormal form: -3*a_1^12/(I*(1-a_1/I^2)^2)", ""},
		Sage:        {"-3*a_1^12/(I_*(1-a_1/I_^2)^2)", "# I is written I_\nvar('a_1 I_')"},
		Maple:       {"-3*a_1^12/(I_*(1-a_1/I_^2)^2)", "# I is written I_"},
		Mathematica: {"-3*a1^12/(vI*(1-a1/vI^2)^2)", "(* a_1 is written a1, I is written vI *)"},
		LaTeX:       {`-\frac{3 a_{1}^{12}}{I (1-\frac{a_{1}}{I^{2}})^{2}}`, ""},
		JSON: {`{"variables":["a_1","I"],"free":[1],"grading":[1,1],"normal_form":{"expression":"-3*a_1^12/(I*(1-a_1/I^2)^2)",` +
			`"numerator":[{"coefficient":"-3","exponent":[12,-1]}],` +
			`"denominator":[{"factor":[{"coefficient":"1","exponent":[0,0]},{"coefficient":"-1","exponent":[1,-2]}],"power":2}]}}`, ""},
	} {
		if out, notes := printed(t, format, s, NormalForm(f.Quotient())); out != want[0] || notes != want[1] {
			t.Errorf("%v: got %s and %q", format, out, notes)
		}
	}
}

func TestCountIsItsDigits(t *testing.T) {
	const digits = "123456789012345678901234567890"
	value, _ := exact.Parse(digits)
	for _, format := range []Format{Sage, Mathematica, Maple, LaTeX} {
		if out, notes := printed(t, format, &system.System{Variables: 1}, Count{true, value}); out != digits || notes != "" {
			t.Errorf("%v: got %s and %q", format, out, notes)
		}
	}
}

func TestQuasipolynomialOfHalves(t *testing.T) {
	half := exact.NewRat(exact.One, exact.New(2))
	q := Quasipolynomial{Coefficients: [][]exact.Rat{{exact.One.Rat(), half}, {half, half}}}
	for format, want := range map[Format]string{
		Maple:       "n/2 + 1 + (-1/2)*(floor((n-1)/2) - floor((n-2)/2))",
		Mathematica: "n/2 + 1 + (-1/2)*(Floor[(n-1)/2] - Floor[(n-2)/2])",
		LaTeX:       `\begin{cases} \frac{n}{2} + 1 & n \equiv 0 \pmod{2} \\ \frac{n}{2} + \frac{1}{2} & n \equiv 1 \pmod{2} \end{cases}`,
	} {
		if out, notes := printed(t, format, &system.System{}, q); out != want || !strings.Contains(notes, "n >= 0") {
			t.Errorf("%v: got %s and %q", format, out, notes)
		}
	}
}
