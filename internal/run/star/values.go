package star

import (
	"fmt"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/polyomega/polyomega/internal/format/linear"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
)

// immutable supplies the methods that most of our values share.
type immutable struct{}

func (immutable) Freeze()               {}
func (immutable) Truth() starlark.Bool  { return true }
func (immutable) Hash() (uint32, error) { return 0, fmt.Errorf("this value cannot be a key") }

func fromInt(x exact.Int) starlark.Int {
	if word, ok := x.Int64(); ok {
		return starlark.MakeInt64(word)
	}
	return starlark.MakeBigInt(x.Big())
}

func toInt(x starlark.Int) exact.Int {
	if word, ok := x.Int64(); ok {
		return exact.New(word)
	}
	return exact.FromBig(x.BigInt())
}

// integer returns v, which is what a message calls role, as an integer.
func integer(v starlark.Value, role string) (exact.Int, error) {
	switch v := v.(type) {
	case starlark.Int:
		return toInt(v), nil
	case fraction:
		return exact.Int{}, fmt.Errorf("%s is %v, %w (// divides and rounds down)", role, v, linear.ErrFraction)
	}
	return exact.Int{}, mistakef("%s must be an integer, not %s", role, article(v))
}

// article names the type of v for a message.
func article(v starlark.Value) string {
	switch name := v.Type(); {
	case v == starlark.None:
		return "None"
	case strings.ContainsAny(name[:1], "aeiou"):
		return "an " + name
	default:
		return "a " + name
	}
}

// fraction is a rational number that is not an integer, except on its way from [dividend].
type fraction struct {
	immutable
	value exact.Rat
}

func fromRat(r exact.Rat) starlark.Value {
	if r.IsInt() {
		return fromInt(r.Num())
	}
	return fraction{value: r}
}

func (f fraction) Type() string          { return "fraction" }
func (f fraction) String() string        { return f.value.String() }
func (f fraction) Hash() (uint32, error) { return starlark.String(f.String()).Hash() }

func (f fraction) Cmp(other starlark.Value, _ int) (int, error) {
	return f.value.Cmp(other.(fraction).value), nil
}

func (f fraction) Unary(op syntax.Token) (starlark.Value, error) { return unary(op, f) }

func (f fraction) Binary(op syntax.Token, other starlark.Value, side starlark.Side) (starlark.Value, error) {
	return binary(op, f, other, side)
}

// expression is a linear or piecewise linear expression. It stays one when its variables cancel.
type expression struct {
	immutable
	form linear.Form
}

func (e *expression) Type() string { return "linear expression" }

func (e *expression) String() string {
	var parts []string
	for _, term := range e.form.Terms {
		factor := fmt.Sprintf("x%d", term.Variable+1)
		if term.Call != nil {
			factor = [...]string{system.Floor: "floor", system.Remainder: "mod", system.Abs: "abs", system.Min: "min", system.Max: "max"}[term.Call.Function] + "(...)"
		}
		parts = append(parts, strings.TrimPrefix(term.Coefficient.String()+"*"+factor, "1*"))
	}
	if parts == nil || e.form.Constant.Sign() != 0 {
		parts = append(parts, e.form.Constant.String())
	}
	return strings.ReplaceAll(strings.Join(parts, " + "), "+ -", "- ")
}

func (e *expression) Unary(op syntax.Token) (starlark.Value, error) { return unary(op, e) }

func (e *expression) Binary(op syntax.Token, other starlark.Value, side starlark.Side) (starlark.Value, error) {
	return binary(op, e, other, side)
}

// polynomial is a product of variables, which only a weight may be.
type polynomial struct {
	immutable
	*linear.Polynomial
}

func (p polynomial) Type() string   { return "polynomial" }
func (p polynomial) String() string { return "a polynomial" }

func (p polynomial) Unary(op syntax.Token) (starlark.Value, error) { return unary(op, p) }

func (p polynomial) Binary(op syntax.Token, other starlark.Value, side starlark.Side) (starlark.Value, error) {
	return binary(op, p, other, side)
}

// isSymbolic reports whether v was made of variables.
func isSymbolic(v starlark.Value) bool {
	return is[*expression](v) || is[polynomial](v) || is[loneSymbol](v)
}

// toValue is toForm, and takes a polynomial too.
func toValue(v starlark.Value) (linear.Value, bool) {
	if p, ok := v.(polynomial); ok {
		return linear.Value{Polynomial: p.Polynomial}, true
	}
	f, ok := toForm(v)
	return linear.Value{Form: f}, ok
}

// fromValue returns the result of arithmetic, which stays an expression if an operand was symbolic.
func fromValue(v linear.Value, symbolic bool) starlark.Value {
	switch {
	case v.Polynomial != nil:
		return polynomial{Polynomial: v.Polynomial}
	case symbolic:
		return &expression{form: v.Form}
	}
	return fromRat(v.Constant)
}

// toForm returns a number or an expression as a form.
func toForm(v starlark.Value) (linear.Form, bool) {
	switch v := v.(type) {
	case *expression:
		return v.form, true
	case loneSymbol:
		return v.form, true
	case starlark.Int:
		return linear.Form{Constant: toInt(v).Rat()}, true
	case fraction:
		return linear.Form{Constant: v.value}, true
	}
	return linear.Form{}, false
}

// notLinear explains why v cannot stand where a number or an expression should.
func notLinear(v starlark.Value) error {
	if is[polynomial](v) {
		return mistakef("%v; only a weight may be one", linear.ErrProduct)
	}
	if _, ok := v.(starlark.Float); ok {
		return mistakef("the float %v is not exact; write an integer or a fraction such as 1/2", v)
	}
	return mistakef("expected a number or a linear expression, not %s", article(v))
}

func is[T starlark.Value](v starlark.Value) bool {
	_, ok := v.(T)
	return ok
}

// statement supplies the methods that all kinds of constraint share.
type statement struct {
	immutable
	maker *run
}

func (statement) Type() string { return "constraint" }

// Truth refuses, because "a <= b and b <= c" would otherwise drop a constraint without a word.
func (s statement) Truth() starlark.Bool {
	s.maker.abort(mistakef("a constraint is neither true nor false, so and, or, not and if do not apply; list the constraints that must all hold, or use any_of and none_of"))
	return false
}

func isConstraint(v starlark.Value) bool {
	return is[*constraint](v) || is[*conjunction](v) || is[*hull](v)
}

type constraint struct {
	statement
	linear.Constraint
}

func (c *constraint) String() string {
	c.maker.spelled.Store(true)
	left := (&expression{form: c.Form}).String()
	switch c.Relation {
	case linear.Congruent:
		return fmt.Sprintf("congruent(%s, 0, %v)", left, c.Modulus)
	case linear.Logical:
		return "a formula"
	}
	return left + [...]string{linear.AtLeast: " >= 0", linear.AtMost: " <= 0", linear.Above: " > 0", linear.Below: " < 0", linear.Equal: " == 0", linear.Unequal: " != 0"}[c.Relation]
}
