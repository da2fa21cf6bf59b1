package star

import (
	"errors"
	"math/big"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/polyomega/polyomega/internal/format/linear"
	"github.com/polyomega/polyomega/internal/num/exact"
)

func sum(r *run, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	given, err := unpack("sum", args, kwargs, 1, "iterable", "start")
	if err != nil {
		return nil, err
	}
	iterator := starlark.Iterate(forLoop(given[0]))
	if iterator == nil {
		return nil, mistakef("sum takes a list, not %s", article(given[0]))
	}
	defer iterator.Done()
	// Expressions are gathered apart, since adding them one by one would take quadratic time.
	total, symbolic := given[1], false
	if total == nil {
		total = starlark.MakeInt(0)
	}
	var forms linear.Sum
	var element starlark.Value
	for ; iterator.Next(&element); r.step() {
		if e, ok := element.(*expression); ok {
			if !symbolic {
				forms, symbolic = linear.NewSum(starlark.Len(given[0])), true
			}
			forms.Add(e.form, false)
		} else if isList(element) && !isList(total) {
			return nil, mistakef("sum met a list where a number belongs; for a table, write sum([sum(row) for row in x])")
		} else if total, err = operate(r, syntax.PLUS, total, element); err != nil {
			return nil, err
		}
	}
	if !symbolic {
		return total, nil
	}
	rest, ok := toForm(total)
	if !ok {
		return nil, notLinear(total)
	}
	forms.Add(rest, false)
	return &expression{form: forms.Form()}, nil
}

func power(_ *run, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	given, err := unpack("pow", args, kwargs, 2, "base", "exp", "mod")
	if err != nil {
		return nil, err
	}
	exponent, err := integer(given[1], "the exponent")
	base, ok := toForm(given[0])
	switch {
	case err != nil:
		return nil, err
	case !ok:
		return nil, notLinear(given[0])
	case given[2] != nil:
		return modularPower(given[0], exponent, given[2])
	case is[*expression](given[0]):
		return nil, mistakef("a power of a variable is not linear")
	}
	value, err := linear.Power(base.Constant, exponent)
	return fromRat(value), classify(err)
}

func modularPower(base starlark.Value, exponent exact.Int, modulus starlark.Value) (starlark.Value, error) {
	const maxBits = 4096 // one call cannot be stopped, and this takes it milliseconds
	b, baseErr := integer(base, "the base")
	m, modulusErr := integer(modulus, "the modulus")
	if err := errors.Join(baseErr, modulusErr); err != nil {
		return nil, err
	}
	if m.Sign() <= 0 || max(m.BitLen(), exponent.BitLen()) > maxBits {
		return nil, errors.New("pow needs a positive modulus, and with one takes numbers of up to 4096 bits")
	}
	value := new(big.Int).Exp(b.Mod(m).Big(), exponent.Big(), m.Big())
	if value == nil {
		return nil, errors.New("the base has no inverse for this modulus")
	}
	return starlark.MakeBigInt(value), nil
}

// spread returns the arguments of a function that takes either several values or one list of them.
func spread(args starlark.Tuple) starlark.Iterable {
	if len(args) == 1 {
		if list, ok := forLoop(args[0]).(starlark.Iterable); ok {
			return list
		}
	}
	return args
}

func gcd(r *run, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	if _, err := unpack("gcd", nil, kwargs, 0); err != nil {
		return nil, err
	}
	var divisor exact.Int
	for v := range starlark.Elements(spread(args)) {
		x, err := integer(v, "an argument of gcd")
		if err != nil {
			return nil, err
		}
		divisor = exact.GCD(divisor, x)
		r.step()
	}
	return fromInt(divisor), nil
}

// withFractions extends one of Starlark's functions of a number to fractions.
func withFractions(name string, f func(exact.Rat) exact.Rat) function {
	return func(r *run, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
		if len(args) == 1 {
			switch x := args[0].(type) {
			case fraction:
				return fromRat(f(x.value)), nil
			case *expression:
				return nil, mistakef("%s of a variable is not linear", name)
			}
		}
		return starlark.Call(&r.thread, starlark.Universe[name], args, kwargs)
	}
}

// extreme returns min or max, for which fractions and integers may be mixed.
func extreme(name string, better syntax.Token) function {
	return func(r *run, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
		given, err := unpack(name, nil, kwargs, 0, "key", "default")
		if err != nil {
			return nil, err
		}
		best, bestKey := given[1], starlark.Value(nil)
		for v := range starlark.Elements(spread(args)) {
			key, wins := v, bestKey == nil
			if given[0] != nil {
				key, err = starlark.Call(&r.thread, given[0], starlark.Tuple{v}, nil)
			}
			if err == nil && is[*expression](key) {
				err = mistakef("%s of variables is not linear", name)
			}
			if err == nil && !wins {
				wins, err = compareValues(better, key, bestKey)
			}
			if err != nil {
				return nil, err
			}
			if wins {
				best, bestKey = v, key
			}
			r.step()
		}
		if best == nil {
			return nil, errors.New(name + " of nothing")
		}
		return best, nil
	}
}
