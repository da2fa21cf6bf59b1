package star

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/polyomega/polyomega/internal/format/linear"
	"github.com/polyomega/polyomega/internal/format/source"
	"github.com/polyomega/polyomega/internal/num/exact"
)

type function func(r *run, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error)

// predeclared holds what a job file finds beside Starlark's own built-ins, or in place of them.
var predeclared = sync.OnceValue(func() starlark.StringDict {
	functions := map[string]function{
		"variables": makeVariables,
		"System":    makeSystem,
		"congruent": makeCongruence,
		"range":     makeRange,
		"product":   makeProduct,
		"sum":       sum,
		"pow":       power,
		"gcd":       gcd,
		"int":       withFractions("int", func(x exact.Rat) exact.Rat { return x.Num().Quo(x.Den()).Rat() }),
		"abs":       withFractions("abs", func(x exact.Rat) exact.Rat { return exact.NewRat(x.Num().Abs(), x.Den()) }),
		"min":       extreme("min", syntax.LT),
		"max":       extreme("max", syntax.GT),
		loopFunction: func(_ *run, args starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
			return forLoop(args[0]), nil
		},
		addendFunction: func(r *run, args starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
			r.reserve(starlark.Len(args[0]))
			return args[0], nil
		},
		operandFunction: func(r *run, args starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
			return operand{args[0], r}, nil
		},
	}
	for _, op := range rewrittenOperators {
		functions[op.String()] = func(r *run, args starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
			return operate(r, op, args[0], args[1])
		}
	}
	names := starlark.StringDict{dividendName: dividend{}}
	for name, f := range functions {
		names[name] = starlark.NewBuiltin(name, func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
			return f(runOf(thread), args, kwargs)
		})
	}
	return names
})

// unpack matches the arguments of a call with names, of which the first required ones must be
// given. It leaves nil for the others. Unlike starlark.UnpackArgs it allocates nothing.
func unpack(function string, args starlark.Tuple, kwargs []starlark.Tuple, required int, names ...string) (values [3]starlark.Value, err error) {
	if len(args) > len(names) {
		return values, mistakef("%s takes at most %d arguments, not %d", function, len(names), len(args))
	}
	copy(values[:], args)
	for _, pair := range kwargs {
		name := string(pair[0].(starlark.String))
		switch i := slices.Index(names, name); {
		case i < 0:
			return values, mistakef("%s has no argument %q%s", function, name, source.Suggest(name, slices.Clone(names)))
		case values[i] != nil:
			return values, mistakef("%s is given %q twice", function, name)
		default:
			values[i] = pair[1]
		}
	}
	if i := slices.Index(values[:required], nil); i >= 0 {
		return values, mistakef("%s needs the argument %q", function, names[i])
	}
	return values, nil
}

// count returns v as a number of variables or of repeats.
func count(v starlark.Value, role string) (int, error) {
	n, err := integer(v, role)
	switch {
	case err != nil:
		return 0, err
	case n.Sign() < 0:
		return 0, fmt.Errorf("%s is negative: %v", role, n)
	case n.Cmp(exact.New(source.MaxVariables)) > 0:
		return 0, tooLarge(fmt.Errorf("%s is %v, over the limit of %d", role, n, source.MaxVariables))
	}
	word, _ := n.Int64()
	return int(word), nil
}

func makeVariables(r *run, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	given, err := unpack("variables", args, kwargs, 1, "rows", "cols", "free")
	if err != nil {
		return nil, err
	}
	rows, err := count(given[0], "the number of variables")
	cols := 1
	if err == nil && given[1] != nil {
		cols, err = count(given[1], "the number of columns")
	}
	if err != nil {
		return nil, err
	}
	free, ok := given[2].(starlark.Bool)
	if !ok && given[2] != nil {
		return nil, mistakef("free must be True or False, not %s; call variables once for each kind", article(given[2]))
	}
	if err := source.CheckSize(0, len(r.free)+rows*cols); err != nil {
		return nil, tooLarge(err)
	}
	first := len(r.free)
	for range rows * cols {
		r.free = append(r.free, bool(free))
	}
	for len(r.variables) < len(r.free) {
		r.variables = append(r.variables, &expression{form: linear.Variable(len(r.variables))})
	}
	all := slices.Clone(r.variables[first:len(r.free)])
	if given[1] == nil {
		return starlark.NewList(all), nil
	}
	table := make([]starlark.Value, rows)
	for i := range table {
		table[i] = starlark.NewList(slices.Clip(all[i*cols : (i+1)*cols]))
	}
	return starlark.NewList(table), nil
}

func makeSystem(r *run, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	given, err := unpack("System", args, kwargs, 0, "constraints", "grading", "name")
	if err != nil {
		return nil, err
	}
	s := new(systemValue)
	if given[0] != nil {
		if err := s.add(r, given[0], 0); err != nil {
			return nil, err
		}
	}
	if grading := given[1]; grading != nil && grading != starlark.None {
		form, ok := toForm(grading)
		if !ok {
			return nil, mistakef("grading: %v", notLinear(grading))
		}
		if err := form.CheckGrading(); isFraction(err) {
			return nil, err
		} else if err != nil {
			return nil, mistake{err}
		}
		s.grading = form
		s.graded = true
	}
	if name := given[2]; name != nil && name != starlark.None {
		var ok bool
		if s.name, ok = starlark.AsString(name); !ok {
			return nil, mistakef("name must be a string, not %s", article(name))
		}
	}
	return s, nil
}

// add takes a constraint, or lists of them at any depth. A comparison in which no variable happens
// to occur, such as an empty sum, has become a boolean.
func (s *systemValue) add(r *run, v starlark.Value, depth int) error {
	r.step()
	switch v := v.(type) {
	case *constraint:
		s.constraints = append(s.constraints, v.Constraint)
	case starlark.Bool:
		if !v {
			s.constraints = append(s.constraints, linear.Constraint{Relation: linear.Above})
		}
	default:
		if !isList(v) || depth > source.MaxNesting {
			return mistakef("System takes a list of constraints such as x[0] <= 3, but found %s", article(v))
		}
		list := v.(starlark.Indexable)
		s.constraints = slices.Grow(s.constraints, min(list.Len(), source.MaxConstraints))
		for i := range list.Len() {
			if err := s.add(r, list.Index(i), depth+1); err != nil {
				return err
			}
		}
	}
	return classify(source.CheckSize(len(s.constraints), 0))
}

func makeCongruence(r *run, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	given, err := unpack("congruent", args, kwargs, 3, "expr", "residue", "modulus")
	if err != nil {
		return nil, err
	}
	f, residue, err := toForms(given[0], given[1])
	if err != nil {
		return nil, err
	}
	modulus, err := integer(given[2], "the modulus")
	if err != nil {
		return nil, err
	}
	c, err := linear.Congruence(f.Minus(residue), modulus.Rat())
	return &constraint{Constraint: c, maker: r}, err
}

func makeRange(r *run, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	given, err := unpack("range", args, kwargs, 1, "start", "stop", "step")
	if err != nil {
		return nil, err
	}
	if given[1] == nil {
		given[0], given[1] = nil, given[0]
	}
	bounds := [3]exact.Int{2: exact.One}
	for i, v := range given {
		if v == nil {
			continue
		}
		if bounds[i], err = integer(v, "an argument of range"); err != nil {
			return nil, err
		}
	}
	if bounds[2].IsZero() {
		return nil, errors.New("the step of a range must not be 0")
	}
	p, err := newProgression(bounds[0], bounds[1], bounds[2])
	return &lazy{sequence: p, maker: r}, err
}

func makeProduct(r *run, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	given, err := unpack("product", nil, kwargs, 0, "repeat")
	repeat := 1
	if err == nil && given[0] != nil {
		repeat, err = count(given[0], "repeat")
	}
	if err != nil {
		return nil, err
	}
	factors := make([]sequence, len(args))
	for i, arg := range args {
		if !is[starlark.Iterable](arg) {
			return nil, mistakef("product takes lists and ranges, not %s", article(arg))
		}
		factors[i] = valuesOf(arg)
	}
	r.reserve(len(factors) * repeat)
	c, err := newCartesian(slices.Repeat(factors, repeat))
	return &lazy{sequence: c, maker: r}, err
}

// valuesOf returns the elements of v, as they are now, or v alone if it has none.
func valuesOf(v starlark.Value) sequence {
	switch v := v.(type) {
	case *lazy:
		return v.sequence
	case starlark.Iterable:
		return starlark.Tuple(slices.Collect(starlark.Elements(v)))
	}
	return starlark.Tuple{v}
}
