package printer

import (
	"regexp"
	"slices"
	"strings"
	"testing"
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

func TestNothingLeavesAComment(t *testing.T) {
	const hostile = "a\nb\rc\u2028d *) e (*) f (* g\\"
	for format, pattern := range map[Format]string{Sage: `^# .*[^\\]$`, Maple: `^# .*[^\\]$`, LaTeX: `^% `, Mathematica: `^\(\* .* \*\)$`} {
		comment := Notation{Format: format}.Comment(hostile)
		if strings.ContainsAny(comment, "\r\u2028") || !strings.Contains(comment, "g") {
			t.Errorf("%v: got %q", format, comment)
		}
		for line := range strings.SplitSeq(comment, "\n") {
			marks := strings.Count(line, "(*") + strings.Count(line, "*)")
			if !regexp.MustCompile(pattern).MatchString(line) || format == Mathematica && marks != 2 {
				t.Errorf("%v: %q is no whole comment", format, line)
			}
		}
	}
}
