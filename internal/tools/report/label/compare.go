package label

import (
	"cmp"
	"math/big"
	"strings"
)

// Compare orders texts by the numbers in them, of any size: -10 < -9 < 0.25 < 1/2 < 10,
// n=9 < n=10, and [1,9] < [1,9,1] < [1,10]. It returns 0 only for equal texts.
func Compare(a, b string) int {
	x, y := strings.TrimRight(a, "])"), strings.TrimRight(b, "])")
	for signed := true; x != "" && y != ""; {
		p, afterP := cutNumber(x, signed)
		q, afterQ := cutNumber(y, signed)
		order := 0
		switch {
		case p != nil && q != nil:
			order, x, y, signed = p.Cmp(q), afterP, afterQ, false
		case p != nil:
			return -1
		case q != nil:
			return 1
		default:
			// Elsewhere, as in case-10, a dash is no minus sign.
			signed = strings.IndexByte("[(,= ", x[0]) >= 0
			order, x, y = cmp.Compare(x[0], y[0]), x[1:], y[1:]
		}
		if order != 0 {
			return order
		}
	}
	return cmp.Or(cmp.Compare(len(x), len(y)), strings.Compare(a, b))
}

// cutNumber returns the number that starts text, or nil, and what follows it.
func cutNumber(text string, signed bool) (*big.Rat, string) {
	const digits = "0123456789"
	unsigned := text
	if signed {
		unsigned = strings.TrimPrefix(text, "-")
	}
	rest := strings.TrimLeft(unsigned, digits)
	if len(rest) == len(unsigned) {
		return nil, text
	}
	if len(rest) > 1 && (rest[0] == '.' || rest[0] == '/') {
		after := strings.TrimLeft(rest[1:], digits)
		if number, ok := new(big.Rat).SetString(text[:len(text)-len(after)]); ok {
			return number, after
		}
	}
	whole, _ := new(big.Int).SetString(text[:len(text)-len(rest)], 10)
	return new(big.Rat).SetInt(whole), rest
}
