// Package omegaexpr reads the rational functions that MacMahon's operator is applied to: sums of
// Laurent polynomials over products of factors 1 - m. A factor is kept as it is written, because
// 1/(1 - m) and -1/m / (1 - 1/m) expand differently.
package omegaexpr

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/polyomega/polyomega/internal/format/source"
	"github.com/polyomega/polyomega/internal/format/token"
	"github.com/polyomega/polyomega/internal/num/laurent"
	"github.com/polyomega/polyomega/internal/work"
)

// The limits on an expression, beside those of package source.
const (
	maxBytes     = 1 << 20
	maxVariables = 1000
	maxExponent  = 1_000_000
	maxFactors   = 1000      // in one denominator, repetitions included
	maxFractions = 1000      // in a sum, with different denominators
	maxProducts  = 5_000_000 // of two short terms, in multiplying out
)

// Expression is a sum of fractions in the variables Kept, then Eliminated.
type Expression struct {
	Kept, Eliminated []string
	Fractions        []laurent.Fraction
	Notes            []string // on what is legal but looks like a slip
}

// Parse reads an expression. eliminate lists names with commas between them.
func Parse(c *work.Control, file *source.File, eliminate string) (e *Expression, err error) {
	defer work.Catch(&err)
	list := newParser(source.FromString("--eliminate", eliminate))
	list.nameList()
	p := newParser(file)
	if strings.Contains(file.Text, `\`) {
		p.splitLetters(list.names)
	}
	root := p.whole()
	for i, l := range list.names {
		// \lambda, λ and lambda name the same variable, unless the expression has both.
		if k := slices.IndexFunc(p.names, func(name string) bool { return token.Key(name) == token.Key(l) }); k >= 0 && !slices.Contains(p.names, l) && !slices.Contains(list.names, p.names[k]) {
			list.names[i] = p.names[k]
		}
	}
	kept := slices.DeleteFunc(slices.Clone(p.names), func(name string) bool { return slices.Contains(list.names, name) })
	slices.SortFunc(kept, compareNames)
	e = &Expression{Kept: kept, Eliminated: list.names}
	e.Fractions = newEvaluator(c, p.Cursor, slices.Concat(e.Kept, e.Eliminated)).evaluate(root)
	for _, l := range e.Eliminated {
		if !slices.Contains(p.names, l) {
			e.Notes = append(e.Notes, fmt.Sprintf("%s is to be eliminated, but is not in the expression", l))
		}
	}
	all := slices.Concat(e.Eliminated, kept)
	for _, name := range kept {
		if i := slices.IndexFunc(all, func(factor string) bool { return looksLikeProduct(name, factor) }); i >= 0 {
			e.Notes = append(e.Notes, fmt.Sprintf("%s is read as one variable; write * for a product with %s", name, all[i]))
		}
	}
	first := map[string]string{}
	for _, name := range p.names {
		if other, ok := first[token.Key(name)]; ok {
			e.Notes = append(e.Notes, fmt.Sprintf("%s and %s are read as two variables; for one, use one spelling", other, name))
		}
		first[token.Key(name)] = name
	}
	return e, nil
}

// looksLikeProduct reports whether name is l run together with a name such as x or x2.
func looksLikeProduct(name, l string) bool {
	rest, found := strings.CutPrefix(name, l)
	if !found {
		rest, found = strings.CutSuffix(name, l)
	}
	first, size := utf8.DecodeRuneInString(rest)
	return found && unicode.IsLetter(first) && !strings.ContainsFunc(rest[size:], unicode.IsLetter)
}

// compareNames is the alphabetical order, but with x2 before x10.
func compareNames(a, b string) int {
	stem := func(name string) string {
		return strings.TrimRightFunc(name, func(r rune) bool { return !unicode.IsLetter(r) })
	}
	return cmp.Or(strings.Compare(stem(a), stem(b)), len(a)-len(b), strings.Compare(a, b))
}
