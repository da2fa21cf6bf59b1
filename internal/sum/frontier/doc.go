// Package frontier holds the engine that fixes the variables one at a time, and merges the choices that
// leave the constraints with the same needs. Its cost follows a system's width, not its vertices.
//
// The tail of a row is its terms in the variables that are not yet fixed. Rows whose tails are multiples
// of each other make one class, which needs its tail to lie in an interval. A state is these intervals,
// and a layer is all states after some variable, each with the number of ways to it.
//
//	tails.go     the tails of all rows in one order
//	symmetry.go  the classes whose needs may be sorted
//	plan.go      the steps from layer to layer
//	step.go      what one step does to one state
//	layer.go     layers in memory, and sweep.go the running sums that make the next
//	search.go    the choice of the order, while the best so far runs
//	terms.go     counts by degree, and series.go the series from enough of them
package frontier
