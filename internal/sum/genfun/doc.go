// Package genfun evaluates a sum of cones: the number of its lattice points, and their series by degree.
//
// A cone's generating function has a pole where all variables are 1, although the sum for a polytope
// has none. So substitute z = exp(eps l), for an integer form l that is 0 on no generator, and add up
// the cones' constant terms in eps. All of this is done modulo primes. The number of primes comes from
// a proven bound on the answer, so the Chinese remainder theorem gives the answer itself. If l turns
// out to be 0 on a generator, or a prime divides a denominator, the sum starts again with others.
//
// A cone's constant term comes from one of
//
//   - listing its parallelepiped, or summing over its trellis (moments.go),
//   - Barvinok's split into pieces, each of which is then treated in the same way (summer.go), or
//   - for a small determinant, a sum over the characters of its lattice (characters.go),
//
// and choose.go estimates which is cheapest. A series is expanded as far as its known denominator makes
// necessary: directly if no generator has degree 0 (directsum.go), or else degree by degree, by counting
// in slices (slices.go).
//
// Costs are float64 nanoseconds, roughly. They choose among exact methods and never enter an answer.
package genfun

// Method says how to sum over fundamental parallelepipeds.
type Method int

// The methods. All but Auto force one way, as a cross-check.
const (
	Auto Method = iota
	Parallelepiped
	Barvinok
	Trellis
)

// MethodNames lists the methods' names, indexed by Method.
var MethodNames = []string{"auto", "parallelepiped", "barvinok", "trellis"}

func (m Method) String() string { return MethodNames[m] }
