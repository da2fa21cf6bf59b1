package guess

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/polyomega/polyomega/internal/format/printer"
	"github.com/polyomega/polyomega/internal/num/laurent"
)

// enclosed writes a formula without the spaces around its signs, and in brackets unless it is one name or number.
func enclosed(text string) string {
	if !strings.ContainsAny(text, "+-*/^!( ") {
		return text
	}
	return "(" + strings.NewReplacer(" + ", "+", " - ", "-").Replace(text) + ")"
}

// unusedName returns the first of the letters that is not taken, with a mark if all are.
func unusedName(letters string, taken ...string) string {
	for mark := ""; ; mark += "0" {
		for _, letter := range letters {
			if name := string(letter) + mark; !slices.Contains(taken, name) {
				return name
			}
		}
	}
}

// writer writes a pattern in the named variables. A sequence without a closed form gets a name.
type writer struct {
	printer.Notation
	names       []string
	definitions []string
}

// equation writes the pattern for name(variable).
func (p *pattern) equation(name, variable string, names []string) string {
	w := &writer{Notation: printer.NewNotation(printer.Text, names), names: names}
	var text string
	if p.lag == 1 {
		from, starts := p.earliest()
		text = p.nested(w, []string{variable}, from, starts)
	} else {
		text = p.stepwise(w, name, variable)
	}
	var lead []string
	if constant := w.value(p.lead[len(names)], variable); constant != "1" {
		lead = append(lead, constant)
	}
	if monomial := w.monomial(p.lead, variable); monomial != "1" {
		lead = append(lead, monomial)
	}
	if p.lag > 1 && lead != nil {
		w.definitions = slices.Insert(w.definitions, 0, "P("+variable+") = "+strings.ReplaceAll(text, name+"(", "P("))
		text = "P(" + variable + ")"
	}
	return name + "(" + variable + ") = " + strings.Join(append([]string{joined(w.Product(lead), text)}, w.definitions...), ", where ")
}

// joined writes a product without a factor 1.
func joined(left, right string) string {
	switch {
	case left == "1":
		return right
	case right == "1" || strings.HasPrefix(right, "1/"):
		return left + right[1:]
	}
	return left + "*" + right
}

// earliest returns an index, and the first entry of each table if they started there. It goes back for as
// long as that makes them shorter.
func (p *pattern) earliest() (from int, starts []laurent.Factors) {
	for _, table := range p.tables {
		starts = append(starts, table[0])
	}
	for from = p.from; ; from-- {
		step, ok := p.quotient(from - 1 + p.depth)
		earlier := slices.Clone(starts)
		for l := range slices.Backward(earlier) {
			earlier[l] = times(starts[l], step.Inverse())
			step = earlier[l]
		}
		if !ok || weight(earlier) >= weight(starts) {
			return from, starts
		}
		starts = earlier
	}
}

func weight(all []laurent.Factors) (sum int) {
	for _, f := range slices.Concat(all...) {
		sum += max(f.Power, -f.Power)
	}
	return sum
}

// nested writes a table as its first entry times a product over the next, in the last of the variables.
func (p *pattern) nested(w *writer, variables []string, from int, starts []laurent.Factors) string {
	variable := variables[len(variables)-1]
	if len(starts) == 0 {
		return w.quotient(p.factors, variable)
	}
	index := unusedName("kjih", slices.Concat(variables, w.names)...)
	inner := p.nested(w, append(variables, index), from+1, starts[1:])
	return joined(w.fixed(starts[0]), fmt.Sprintf("product(%s, %s = %d..%s)", inner, index, from+1, variable))
}

// stepwise writes a pattern whose lag is above 1 as a recurrence, with its first values.
func (p *pattern) stepwise(w *writer, name, variable string) string {
	back := func(steps int) string { return fmt.Sprintf("%s(%s-%d)", name, variable, steps*p.lag) }
	text := back(1)
	if p.depth == 2 {
		text += "^2/" + back(2)
	}
	text = joined(text, w.quotient(p.factors, variable))
	first := make([]string, p.depth*p.lag)
	for i := range first {
		first[i] = fmt.Sprintf("%s(%d) = %s", name, p.from+i, w.fixed(p.tables[0][i]))
	}
	return text + ", with " + strings.Join(first, ", ")
}

func (w *writer) fixed(factors laurent.Factors) string {
	return w.Factored(laurent.Product{Lead: laurent.One(len(w.names))[0], Factors: factors})
}

// value writes a sequence so that it binds tightest.
func (w *writer) value(f *formula, variable string) string {
	if f.closed != nil {
		return enclosed(f.closed(variable))
	}
	name := "e" + strconv.Itoa(len(w.definitions)+1)
	w.definitions = append(w.definitions, f.implicit(name, variable))
	return name + "(" + variable + ")"
}

// raised writes base^exponent.
func raised(base, exponent string) string {
	if exponent == "1" {
		return base
	}
	return base + "^" + exponent
}

func (w *writer) monomial(exponents []*formula, variable string) string {
	var powers []string
	for i, name := range w.names {
		if exponent := w.value(exponents[i], variable); exponent != "0" {
			powers = append(powers, raised(name, exponent))
		}
	}
	return w.Product(powers)
}

func (w *writer) quotient(factors [][]*formula, variable string) string {
	var above, below []string
	for _, formulas := range factors {
		base, power := "(1-"+w.monomial(formulas, variable)+")", w.value(formulas[len(w.names)], variable)
		// A power that is one negative term, such as (-2) or (-n), goes below the line.
		if size, negative := strings.CutPrefix(power, "(-"); negative && !strings.ContainsAny(size, "+-") {
			below = append(below, raised(base, enclosed(size[:len(size)-1])))
		} else {
			above = append(above, raised(base, power))
		}
	}
	return w.Ratio(above, below)
}
