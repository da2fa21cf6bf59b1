package series

import (
	"errors"
	"fmt"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

// MaxTerms bounds the length of the polynomials behind a series.
const MaxTerms = 1 << 24

// ErrTooLong marks the TooLargeError of a series whose polynomials would be too long.
var ErrTooLong = errors.New("ask for a count, or use a grading with smaller values")

func refuseLong(format string, args ...any) {
	work.Abort(fmt.Errorf("%w; %w", work.TooLarge(format, args...), ErrTooLong))
}

// CheckLength returns a polynomial's length, unless that is too large.
func CheckLength(length exact.Int) int {
	if length.Cmp(exact.New(MaxTerms)) > 0 {
		refuseLong("the series needs a polynomial of %s terms, over the limit of %d", length, MaxTerms)
	}
	return length.Int()
}

// CheckExponent returns the degree of a ray, unless that is too large.
func CheckExponent(e exact.Int) int64 {
	word, ok := e.Int64()
	if !ok {
		refuseLong("the series has the factor 1 - q^%s, whose exponent is past 64 bits", e)
	}
	return word
}
