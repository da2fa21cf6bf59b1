package peer

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
)

func normaliz(q Question) call {
	s := q.System
	// Normaliz is faster on a cone given as one, but there it would count only the points of degree 1.
	prefix, constantOf := "inhom_", constant
	if q.Series && homogeneous(s) {
		prefix, constantOf = "", func(system.Row) exact.Vector { return nil }
	}
	var input strings.Builder
	fmt.Fprintf(&input, "amb_space %d\n", s.Variables)
	write := func(kind string, rows []system.Row) {
		fmt.Fprintf(&input, "%s%s %d\n", prefix, kind, len(rows))
		for _, row := range rows {
			input.WriteString(line(row.A, constantOf(row)))
		}
	}
	write("inequalities", inequalities(s))
	write("equations", s.Equations)
	fmt.Fprintf(&input, "%scongruences %d\n", prefix, len(s.Congruences))
	for _, c := range s.Congruences {
		input.WriteString(line(c.A, constantOf(c.Row), exact.Vector{c.Modulus}))
	}
	ask := func(goal string, parse func(string) (string, error)) call {
		return call{
			program: "normaliz", args: []string{"-x=1", "case"},
			input: input.String() + goal, inputFile: "case.in", outputFile: "case.out", parse: parse,
		}
	}
	if q.Series {
		return ask("grading\n"+line(s.Weights())+"HilbertSeries\nNoGradingDenom\n", normalizSeries)
	}
	// Where the equations have no integer solution, Normaliz cannot count the points but can list them.
	count := ask("NumberLatticePoints\n", normalizCount)
	count.otherwise = new(ask("HilbertBasis\n", normalizCount))
	return count
}

func normalizCount(output string) (string, error) {
	match := regexp.MustCompile(`(?m)^(\d+) (lattice points|module generators)`).FindStringSubmatch(output)
	if match == nil {
		return "", ErrNoAnswer
	}
	return match[1], nil
}

func normalizSeries(output string) (string, error) {
	pattern := `Hilbert series:\s([-\d\s]*)denominator with \d+ factors:([\d:\s]*)(?:shift = (-?\d+))?`
	match := regexp.MustCompile(pattern).FindStringSubmatch(output)
	if match == nil {
		return "", errors.New("its output has no series")
	}
	var denominator []int64
	for _, factor := range regexp.MustCompile(`(\d{1,18}): *(\d{1,4})`).FindAllStringSubmatch(match[2], -1) {
		exponent, _ := strconv.ParseInt(factor[1], 10, 64) // the pattern admits only what parses
		times, _ := strconv.Atoi(factor[2])
		for range times {
			denominator = append(denominator, exponent)
		}
	}
	shift := int64(0)
	if match[3] != "" {
		var err error
		if shift, err = strconv.ParseInt(match[3], 10, 64); err != nil {
			return "", err
		}
	}
	return Series(shift, strings.Fields(match[1]), denominator), nil
}
