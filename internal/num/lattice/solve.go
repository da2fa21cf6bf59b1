package lattice

import (
	"slices"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

// Solve changes the dim variables of the affine forms and equations unimodularly, so that the equations fix
// the first few and leave the others free. It puts the values of those into the constants of the forms, and
// returns how many they are, and whether there is an integer solution. It uses up the equations.
func Solve(c *work.Control, forms, equations exact.Matrix, dim int) (fixed int, ok bool) {
	all := slices.Concat(equations, forms)
	for i, equation := range equations {
		if !Isolate(c, all[i:], equation, fixed, dim) {
			if !equation[dim].IsZero() {
				return fixed, false
			}
			continue
		}
		if !equation[dim].Mod(equation[fixed]).IsZero() {
			return fixed, false
		}
		value := equation[dim].Quo(equation[fixed]).Neg()
		for _, form := range all[i+1:] {
			form[dim], form[fixed] = form[dim].Add(value.Mul(form[fixed])), exact.Int{}
		}
		fixed++
	}
	return fixed, true
}
