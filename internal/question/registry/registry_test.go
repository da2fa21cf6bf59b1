package registry

import (
	"slices"
	"strings"
	"testing"

	"github.com/polyomega/polyomega/internal/format/printer"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/laurent"
	"github.com/polyomega/polyomega/internal/question"
	"github.com/polyomega/polyomega/internal/question/count"
	"github.com/polyomega/polyomega/internal/question/normalform"
	"github.com/polyomega/polyomega/internal/question/quasipolynomial"
)

func TestQuestionsAndColumnsHaveOneMeaning(t *testing.T) {
	names := map[string]bool{}
	for _, q := range All {
		if names[q.Name] || q.Help == "" || q.Ask == nil && !q.Streamed {
			t.Errorf("%s is there twice, or lacks its help or its answer", q.Name)
		}
		if q.Headline != nil && !q.Streamed && !slices.Contains(q.Columns, q.Headline) {
			t.Errorf("the headline of %s is none of its columns", q.Name)
		}
		names[q.Name] = true
	}
	clear(names)
	for _, column := range Columns(All) {
		if names[column.Name] {
			t.Errorf("the column %s is declared twice", column.Name)
		}
		names[column.Name] = true
	}
}

func printed(t *testing.T, format printer.Format, s *system.System, q *question.Question, answer question.Answer) (out, notes string) {
	t.Helper()
	var o, n strings.Builder
	if err := (printer.Printer{Format: format, Out: &o, Notes: &n}).Print(printer.Heading(format, s), q.Render(answer, format, s)); err != nil {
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
	for format, want := range map[printer.Format][2]string{
		printer.Text:        {"variables: a_1, I (non-negative integers, except free I)\nnormal form: -3*a_1^12/(I*(1-a_1/I^2)^2)", ""},
		printer.Sage:        {"-3*a_1^12/(I_*(1-a_1/I_^2)^2)", "# I is written I_\nvar('a_1 I_')"},
		printer.Maple:       {"-3*a_1^12/(I_*(1-a_1/I_^2)^2)", "# I is written I_"},
		printer.Mathematica: {"-3*a1^12/(vI*(1-a1/vI^2)^2)", "(* a_1 is written a1, I is written vI *)"},
		printer.LaTeX:       {`-\frac{3 a_{1}^{12}}{I (1-\frac{a_{1}}{I^{2}})^{2}}`, ""},
		printer.JSON: {`{"variables":["a_1","I"],"free":[1],"grading":[1,1],"normal_form":{"expression":"-3*a_1^12/(I*(1-a_1/I^2)^2)",` +
			`"numerator":[{"coefficient":"-3","exponent":[12,-1]}],` +
			`"denominator":[{"factor":[{"coefficient":"1","exponent":[0,0]},{"coefficient":"-1","exponent":[1,-2]}],"power":2}]}}`, ""},
	} {
		if out, notes := printed(t, format, s, normalform.Question, normalform.Answer{Names: s.Names, Quotient: f.Quotient()}); out != want[0] || notes != want[1] {
			t.Errorf("%v: got %s and %q", format, out, notes)
		}
	}
}

func TestCountIsItsDigits(t *testing.T) {
	const digits = "123456789012345678901234567890"
	value, _ := exact.Parse(digits)
	for _, format := range []printer.Format{printer.Sage, printer.Mathematica, printer.Maple, printer.LaTeX} {
		if out, notes := printed(t, format, &system.System{Variables: 1}, count.Question, count.Answer{Finite: true, Value: value}); out != digits || notes != "" {
			t.Errorf("%v: got %s and %q", format, out, notes)
		}
	}
}

func TestQuasipolynomialOfHalves(t *testing.T) {
	half := exact.NewRat(exact.One, exact.New(2))
	q := quasipolynomial.Answer{Coefficients: [][]exact.Rat{{exact.One.Rat(), half}, {half, half}}}
	for format, want := range map[printer.Format]string{
		printer.Maple:       "n/2 + 1 + (-1/2)*(floor((n-1)/2) - floor((n-2)/2))",
		printer.Mathematica: "n/2 + 1 + (-1/2)*(Floor[(n-1)/2] - Floor[(n-2)/2])",
		printer.LaTeX:       `\begin{cases} \frac{n}{2} + 1 & n \equiv 0 \pmod{2} \\ \frac{n}{2} + \frac{1}{2} & n \equiv 1 \pmod{2} \end{cases}`,
	} {
		if out, notes := printed(t, format, &system.System{}, quasipolynomial.Question, q); out != want || !strings.Contains(notes, "n >= 0") {
			t.Errorf("%v: got %s and %q", format, out, notes)
		}
	}
}

func TestTheDegreeTakesNoVariablesName(t *testing.T) {
	q := quasipolynomial.Answer{Coefficients: [][]exact.Rat{{{}, exact.One.Rat()}}}
	for want, s := range map[string]*system.System{
		"d":  {Variables: 2, Names: []string{"n", "x"}},
		"n":  {Variables: 2, Names: []string{"n", "x"}, Grading: exact.Ints(1, 0)},
		"n0": {Variables: 5, Names: strings.Fields("n d k m t")},
	} {
		if out, notes := printed(t, printer.Maple, s, quasipolynomial.Question, q); out != want || !strings.Contains(notes, want+" >= 0") {
			t.Errorf("%v gives %s and %q", s.Names, out, notes)
		}
	}
}
