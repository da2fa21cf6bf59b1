package main

import (
	"encoding/json"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// evaluateInGP returns what PARI/GP prints for script.
func evaluateInGP(t *testing.T, script string) string {
	t.Helper()
	if _, err := exec.LookPath("gp"); err != nil {
		t.Skip("PARI/GP (gp) is not installed")
	}
	gp := exec.CommandContext(t.Context(), "gp", "-q", "-f", "-s", "200M")
	gp.Stdin = strings.NewReader(script + "\n")
	out, err := gp.CombinedOutput()
	if err != nil {
		t.Fatalf("gp: %v: %s", err, out)
	}
	return strings.TrimSpace(string(out))
}

func TestSageFormsEqualTheSeriesTermsInGP(t *testing.T) {
	for _, system := range [][]string{
		{"2x + 3y >= 5"},
		{"2x + 3y <= 12, x >= 1"},
		{"x + y >= z, z >= 2"},
		{"I <= λ + 1 <= a_1 + a[1]"},
		{"x + 2y = 3z + 1, x = 1 mod 2"},
		{"free x; x >= -3, 2x <= 3y"},
		{"x <= y <= 2x", "--grading", "3y - x"},
		{"x + y + z <= 11"},
		{"lecture-hall", "--param", "n=4"},
		{"magic-squares", "--param", "n=3"},
	} {
		t.Run(system[0], func(t *testing.T) { checkSageForms(t, append([]string{"solve"}, system...)) })
	}
}

func checkSageForms(t *testing.T, solve []string) {
	with := func(flags ...string) []string { return slices.Concat(solve, flags) }
	var known struct {
		Grading []int
		Shift   int      `json:"series_shift"`
		Terms   []string `json:"series_terms"`
		From    int      `json:"quasipolynomial_from"`
	}
	if err := json.Unmarshal([]byte(answerOf(t, with("--series", "--quasipolynomial", "--terms", "40", "--format", "json")...)), &known); err != nil {
		t.Fatal(err)
	}
	want := "[" + strings.Join(known.Terms, ", ") + "]"
	for _, question := range [][]string{{"--series"}, {"--normal-form"}, {"--cones"}, {"--cones", "--method", "barvinok"}} {
		expression, notes, code := onScreen(t, "", with(append(question, "--format", "sage")...)...)
		_, declared, _ := strings.Cut(notes, "var('")
		declared, _, _ = strings.Cut(declared, "')")
		if code != 0 || declared == "" {
			t.Fatalf("%q exits %d: %s", question, code, notes)
		}
		// A generator may have degree 0, so each variable also gets a power of t, and t goes to 1 in the sum.
		var script strings.Builder
		if question[0] != "--series" {
			for i, name := range strings.Fields(declared) {
				fmt.Fprintf(&script, "%s = q^%d * t^%d; ", name, known.Grading[i], tilt(question, i))
			}
		}
		fmt.Fprintf(&script, "F = subst(%s, t, 1) / q^%d + O(q^40); print(vector(40, k, polcoef(F, k-1, q)))", expression, known.Shift)
		if got := evaluateInGP(t, script.String()); got != want {
			t.Errorf("%q: %s gives %s, want %s", question, expression, got, want)
		}
	}
	skipped := max(known.From-known.Shift, 0)
	expression := answerOf(t, with("--quasipolynomial", "--format", "sage")...)
	script := fmt.Sprintf("f(n) = %s;\nprint([f(n) | n <- [%d..%d]])", expression, known.Shift+skipped, known.Shift+39)
	if got, want := evaluateInGP(t, script), "["+strings.Join(known.Terms[skipped:], ", ")+"]"; got != want {
		t.Errorf("%s gives %s, want %s", expression, got, want)
	}
}

// tilt gives variable i an exponent of t under which no generator in these tests vanishes. No ray has degree 0.
func tilt(question []string, i int) int {
	if question[0] != "--cones" {
		return 0
	}
	return i*i*i + i
}

func TestOmegaIsInLowestTermsInGP(t *testing.T) {
	for _, text := range []string{
		"1/((1-x*l^4)*(1-x/l)*(1-x^2/l^2))",
		"1/((1-x*l^2)^2*(1+x/l)*(1-x^3/l^3))",
		"(1-x)/((1-x^2*l^3)*(1-x^4/l)*(1-1/l^2))",
		"1/((1-2*x*l^2)*(1-2*x/l)*(1-4*x^2/l^3))",
		"1/((1-x*y*l^3)*(1-x*y/l)*(1-y^2/l^2))",
		"(1+x*y)*l/((1-x^2*l)*(1-y^2/l))",
	} {
		for _, operator := range []string{"--equal=false", "--equal"} {
			result := answerOf(t, "omega", text, "--eliminate", "l", operator, "--format", "sage")
			above, below, _ := strings.Cut(result, "/")
			if got := evaluateInGP(t, fmt.Sprintf("print(#variables(gcd(%s, %s)) == 0 || gcd(%[1]s, %[2]s) == 1)", above, below)); got != "1" {
				t.Errorf("%s %s: %s is not reduced: %s", text, operator, result, got)
			}
		}
	}
}
