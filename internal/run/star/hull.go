package star

import (
	"fmt"
	"slices"

	"go.starlark.net/starlark"

	"github.com/polyomega/polyomega/internal/format/linear"
	"github.com/polyomega/polyomega/internal/format/source"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
)

// hull is the constraint that a point lies in a polyhedron with given generators.
type hull struct {
	statement
	*system.Hull
	coordinates []linear.Form
}

func (h *hull) String() string {
	return fmt.Sprintf("in_hull(%d vertices, %d rays)", len(h.Points), len(h.Rays))
}

func inHull(r *run, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	keys := []string{"x", "vertices", "rays", "lines"}
	given, err := unpack("in_hull", args, kwargs, 1, keys...)
	if err != nil {
		return nil, err
	}
	h := &hull{statement: statement{maker: r}, Hull: new(system.Hull)}
	if h.coordinates, err = r.flatten(nil, given[0], 0); err != nil {
		return nil, err
	}
	for i, list := range []*exact.Matrix{&h.Points, &h.Rays, &h.Lines} {
		if *list, err = r.generators(keys[i+1], given[i+1], len(h.coordinates)); err != nil {
			return nil, err
		}
	}
	if len(h.Points) == 0 && (isAbsent(given[1]) || len(h.Rays)+len(h.Lines) > 0) {
		h.Points = system.Apex(len(h.coordinates))
	}
	for _, f := range h.coordinates {
		if f.IsVariable() {
			r.made[f.Terms[0].Variable].free = true
		}
	}
	return h, nil
}

func (r *run) generators(key string, list starlark.Value, dimension int) (rows exact.Matrix, err error) {
	if isAbsent(list) {
		return nil, nil
	}
	points, ok := list.(starlark.Iterable)
	if !ok {
		return nil, mistakef("%s must be a list of points, not %s", key, article(list))
	}
	for point := range starlark.Elements(points) {
		entries, err := r.flatten(nil, point, 0)
		switch {
		case err != nil:
			return nil, err
		case len(entries) != dimension || !isList(point):
			return nil, mistakef("each of the %s must be a list with an entry for each of the %d coordinates, unlike %s", key, dimension, source.Quote(point.String()))
		case slices.ContainsFunc(entries, func(f linear.Form) bool { return !f.IsConstant() }):
			return nil, mistakef("the %s must be numbers; to scale a polytope, give System dilate = True", key)
		}
		x := make([]exact.Rat, dimension)
		for i, entry := range entries {
			x[i] = entry.Constant
		}
		if key == "vertices" {
			rows = append(rows, linear.Point(x))
		} else {
			rows = append(rows, linear.Direction(x))
		}
		if err := source.CheckSize(len(rows), dimension); err != nil {
			return nil, tooLarge(err)
		}
	}
	return rows, nil
}

// isOfVariables reports whether the coordinates are different variables.
func (h *hull) isOfVariables() bool {
	seen := map[int]bool{}
	for _, f := range h.coordinates {
		if !f.IsVariable() || seen[f.Terms[0].Variable] {
			return false
		}
		seen[f.Terms[0].Variable] = true
	}
	return true
}

// spansAll reports whether the coordinates, which are different variables, are all that were made, in their order.
func (h *hull) spansAll(made []variable) bool {
	return len(h.coordinates) == len(made) && !slices.ContainsFunc(made, func(v variable) bool { return v.bound }) &&
		slices.IsSortedFunc(h.coordinates, func(f, g linear.Form) int { return f.Terms[0].Variable - g.Terms[0].Variable })
}
