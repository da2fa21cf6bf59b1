package peers

import (
	"github.com/polyomega/polyomega/internal/format/linear"
	"github.com/polyomega/polyomega/internal/format/source"
	"github.com/polyomega/polyomega/internal/num/exact"
)

// polynomial reads a sum of products, such as "1/2*x[1]*(x[1] + 1) - x[2]^3".
func (n *normaliz) polynomial() *linear.Polynomial {
	at := n.Skip()
	p, err := n.sumOfProducts(0).Weight()
	n.Check(at, err)
	return p
}

func (n *normaliz) sumOfProducts(depth int) linear.Value {
	start := n.Skip()
	if depth > source.MaxNesting {
		n.Fail(start, "brackets are nested over the limit of %d", source.MaxNesting)
	}
	var total linear.Total
	for first := true; ; first = false {
		negative, signed := n.sign()
		if !signed && !first {
			return n.checked(start)(total.Value())
		}
		at, product := n.Skip(), n.power(depth)
		for n.Accept("*") {
			product = n.checked(at)(product.Times(n.power(depth)))
		}
		total.Add(product, negative)
	}
}

func (n *normaliz) power(depth int) (base linear.Value) {
	switch {
	case n.Accept("("):
		base = n.sumOfProducts(depth + 1)
		n.Expect(")")
	case n.Accept("x"):
		n.Expect("[")
		base.Form = linear.Variable(n.natural("the number of a variable", 1, n.width(inputType{})) - 1)
		n.Expect("]")
	default:
		base = linear.Number(n.unsigned())
	}
	if n.Accept("^") {
		at := n.Skip()
		exponent, ok := exact.Parse(n.digits())
		if !ok {
			n.Expected("an exponent")
		}
		return n.checked(at)(base.Power(exponent))
	}
	return base
}

// checked returns a function that passes a value on, or fails at the given offset.
func (n *normaliz) checked(at int) func(linear.Value, error) linear.Value {
	return func(v linear.Value, err error) linear.Value {
		n.Check(at, err)
		return v
	}
}
