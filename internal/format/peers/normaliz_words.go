package peers

import (
	"slices"
	"strings"

	"github.com/polyomega/polyomega/internal/format/linear"
)

// inputType is one of the matrices and vectors of Normaliz that state constraints.
type inputType struct {
	name     string
	vector   bool
	relation linear.Relation // of a matrix's rows to 0
	constant bool            // a row has a constant after the coefficients
}

var inputTypes = [...]inputType{
	{name: "inequalities", relation: linear.AtLeast},
	{name: "strict_inequalities", relation: linear.Above},
	{name: "equations", relation: linear.Equal},
	{name: "congruences", relation: linear.Congruent},
	{name: "inhom_inequalities", relation: linear.AtLeast, constant: true},
	{name: "inhom_equations", relation: linear.Equal, constant: true},
	{name: "inhom_congruences", relation: linear.Congruent, constant: true},
	{name: "signs", vector: true},
	{name: "strict_signs", vector: true},
	{name: "grading", vector: true},
}

// extra returns how many entries of a row are not coefficients.
func (t inputType) extra() (n int) {
	if t.constant {
		n++
	}
	if t.relation == linear.Congruent {
		n++
	}
	return n
}

func findType(word string) (inputType, bool) {
	i := slices.IndexFunc(inputTypes[:], func(t inputType) bool { return t.name == word })
	return inputTypes[max(i, 0)], i >= 0
}

// refusal says why a word of Normaliz is not taken, or returns "" for one it does not know.
func refusal(word string) string {
	switch word {
	case "cone", "polytope", "vertices", "polyhedron", "subspace", "cone_and_lattice", "integral_closure", "normalization",
		"rees_algebra", "monoid", "lattice", "saturation", "offset", "rational_lattice", "rational_offset":
		return "it gives generators, and " + needConstraints
	case "extreme_rays", "support_hyperplanes", "maximal_subspace", "generated_lattice":
		return "it gives precomputed data; state the constraints alone"
	case "excluded_faces", "inhom_excluded_faces":
		return "it is strict for some goals and weak for others; use strict_inequalities or inequalities"
	case "dehomogenization":
		return "state v . x = 1 with inhom_equations instead"
	case "hyperplanes":
		return "it is now called inequalities"
	case "number_field", "open_facets", "projection_coordinates":
	default:
		if !strings.HasPrefix(word, "polynomial") && !strings.HasPrefix(word, "fusion_") && !strings.HasSuffix(word, "_ideal") {
			return ""
		}
	}
	return "it poses another problem than linear constraints on integers"
}

func isNormalizType(word string) bool {
	_, ok := findType(word)
	return ok || refusal(word) != ""
}

// isMiscased reports whether word is one that changes the system by itself, but for its capitals.
func isMiscased(word string) bool {
	return slices.Contains([]string{"nonnegative", "total_degree", "no_pos_orth_def"}, strings.ToLower(word))
}
