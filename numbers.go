package polyomega

// Numbers are copied on their way in and out, since a big.Int can be changed.

import (
	"math/big"

	"github.com/polyomega/polyomega/internal/num/exact"
)

func fromBig(x *big.Int) exact.Int { return exact.FromBig(new(big.Int).Set(x)) }

func bigInt(x exact.Int) *big.Int { return new(big.Int).Set(x.Big()) }

func bigRat(r exact.Rat) *big.Rat { return new(big.Rat).SetFrac(r.Num().Big(), r.Den().Big()) }

func bigVector(v exact.Vector) []*big.Int { return mapped(v, bigInt) }

func bigMatrix(m exact.Matrix) [][]*big.Int { return mapped(m, bigVector) }

func mapped[From, To any](from []From, f func(From) To) []To {
	to := make([]To, len(from))
	for i, value := range from {
		to[i] = f(value)
	}
	return to
}
