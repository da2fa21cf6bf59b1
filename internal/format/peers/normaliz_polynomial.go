package peers

import (
	"github.com/polyomega/polyomega/internal/format/linear"
	"github.com/polyomega/polyomega/internal/format/source"
	"github.com/polyomega/polyomega/internal/num/exact"
)

// polynomial reads a sum of products, such as "1/2*x[1]*(x[1] + 1) - x[2]^3", inside so many brackets.
func (n *normaliz) polynomial(depth int) *linear.Polynomial {
	start := n.Skip()
	if depth > source.MaxNesting {
		n.Fail(start, "brackets are nested over the limit of %d", source.MaxNesting)
	}
	var terms []*linear.Polynomial
	for {
		negative, signed := n.sign()
		if !signed && terms != nil {
			return n.checked(start)(linear.SumOf(terms...))
		}
		at, factors := n.Skip(), []*linear.Polynomial{n.power(depth)}
		for n.Accept("*") {
			factors = append(factors, n.power(depth))
		}
		if negative {
			factors = append(factors, n.checked(at)(linear.Form{Constant: minusOne}.Polynomial()))
		}
		terms = append(terms, n.checked(at)(linear.ProductOf(factors...)))
	}
}

func (n *normaliz) power(depth int) (base *linear.Polynomial) {
	switch at := n.Skip(); {
	case n.Accept("("):
		base = n.polynomial(depth + 1)
		n.Expect(")")
	case n.Accept("x"):
		n.Expect("[")
		base = n.checked(at)(linear.Variable(n.natural("the number of a variable", 1, n.width(inputType{})) - 1).Polynomial())
		n.Expect("]")
	default:
		base = n.checked(at)(linear.Form{Constant: n.unsigned()}.Polynomial())
	}
	if n.Accept("^") {
		at := n.Skip()
		exponent, ok := exact.Parse(n.digits())
		if !ok {
			n.Expected("an exponent")
		}
		return n.checked(at)(base.Power(exponent.Rat()))
	}
	return base
}

// checked returns a function that passes a polynomial on, or fails at the given offset.
func (n *normaliz) checked(at int) func(*linear.Polynomial, error) *linear.Polynomial {
	return func(p *linear.Polynomial, err error) *linear.Polynomial {
		n.Check(at, err)
		return p
	}
}
