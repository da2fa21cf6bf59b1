// Package exact holds integers of any size, and the rationals and vectors made of them.
//
// An [Int] is a machine word until a result does not fit, and a big integer from then on, so every
// algorithm above this package is written once and no result ever wraps. Ints and Rats are
// immutable values whose zero value is 0. Compare them with Equal or Cmp, never with ==.
package exact

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
)

// Int is an integer of any size.
type Int struct {
	_ [0]func() // forbids ==, which would compare the pointers of wide values
	// wide is non-nil exactly when the value is outside int64. word is then its sign,
	// so that sign tests never look at wide.
	word int64
	wide *big.Int
}

// One is the integer 1.
var One = Int{word: 1}

// New returns v as an Int.
func New(v int64) Int { return Int{word: v} }

// FromBig returns b as an Int. The caller must not change b afterwards.
func FromBig(b *big.Int) Int {
	if b.IsInt64() {
		return Int{word: b.Int64()}
	}
	return Int{word: int64(b.Sign()), wide: b}
}

// FromFloat returns the integer part of f, which must be finite.
func FromFloat(f float64) Int {
	if math.Abs(f) < 1<<62 {
		return Int{word: int64(f)}
	}
	b, _ := big.NewFloat(f).Int(nil)
	return FromBig(b)
}

// Parse reads a decimal integer with an optional sign.
func Parse(s string) (Int, bool) {
	if v, err := strconv.ParseInt(s, 10, 64); err == nil {
		return Int{word: v}, true
	}
	b, ok := new(big.Int).SetString(s, 10)
	if !ok {
		return Int{}, false
	}
	return FromBig(b), true
}

// Int64 returns x and true if x fits an int64.
func (x Int) Int64() (int64, bool) { return x.word, x.wide == nil }

// Word returns x, which a bound that the caller knows keeps within a word. If that bound is wrong
// it panics, so that no answer rests on a wrapped number.
func (x Int) Word() int64 {
	if x.wide != nil {
		panic("a number has passed the bound that was to keep it within 64 bits")
	}
	return x.word
}

// Int is Word as an int.
func (x Int) Int() int { return int(x.Word()) }

// Big returns x as a big integer, which the caller must not change.
func (x Int) Big() *big.Int {
	if x.wide != nil {
		return x.wide
	}
	return big.NewInt(x.word)
}

// Float returns about x / 2^shift. It serves estimates and proposals, never answers.
func (x Int) Float(shift int) float64 {
	if x.wide == nil && shift == 0 {
		return float64(x.word)
	}
	return x.scaledFloat(shift)
}

func (x Int) scaledFloat(shift int) float64 {
	if x.wide == nil && uint(shift) < 1000 {
		return float64(x.word) * math.Float64frombits(uint64(1023-shift)<<52)
	}
	f := new(big.Float).SetInt(x.Big())
	v, _ := f.SetMantExp(f, -shift).Float64()
	return v
}

// String returns x in decimal.
func (x Int) String() string {
	if x.wide != nil {
		return x.wide.String()
	}
	return strconv.FormatInt(x.word, 10)
}

// Append appends x in decimal to dst.
func (x Int) Append(dst []byte) []byte {
	if x.wide != nil {
		return x.wide.Append(dst, 10)
	}
	return strconv.AppendInt(dst, x.word, 10)
}

// Sign returns -1, 0 or 1.
func (x Int) Sign() int { return int(x.word>>63 | int64(uint64(-x.word)>>63)) }

// IsZero reports whether x is 0.
func (x Int) IsZero() bool { return x.word == 0 }

// Is reports whether x equals v.
func (x Int) Is(v int64) bool { return x.word == v && x.wide == nil }

// Equal reports whether x equals y.
func (x Int) Equal(y Int) bool {
	return x.word == y.word && (x.wide == y.wide || x.Cmp(y) == 0)
}

// Cmp returns the sign of x - y.
func (x Int) Cmp(y Int) int {
	switch {
	case x.wide != nil && y.wide != nil:
		return x.wide.Cmp(y.wide)
	case x.wide != nil:
		return int(x.word)
	case y.wide != nil:
		return -int(y.word)
	case x.word < y.word:
		return -1
	case x.word > y.word:
		return 1
	}
	return 0
}

// BitLen returns the length of |x| in bits.
func (x Int) BitLen() int {
	if x.wide != nil {
		return x.wide.BitLen()
	}
	return bits.Len64(magnitude(x.word))
}

// Neg returns -x.
func (x Int) Neg() Int {
	if x.wide == nil && x.word != math.MinInt64 {
		return Int{word: -x.word}
	}
	return wideOp(opSub, Int{}, x)
}

// Abs returns |x|.
func (x Int) Abs() Int {
	if x.word >= 0 {
		return x
	}
	return x.Neg()
}

// Add returns x + y.
func (x Int) Add(y Int) Int {
	if s := x.word + y.word; x.wide == nil && y.wide == nil && (s^x.word)&(s^y.word) >= 0 {
		return Int{word: s}
	}
	return wideOp(opAdd, x, y)
}

// Sub returns x - y.
func (x Int) Sub(y Int) Int {
	if s := x.word - y.word; x.wide == nil && y.wide == nil && (x.word^y.word)&(s^x.word) >= 0 {
		return Int{word: s}
	}
	return wideOp(opSub, x, y)
}

// Mul returns x * y.
func (x Int) Mul(y Int) Int {
	if x.wide == nil && y.wide == nil {
		if hi, lo := mul128(x.word, y.word); hi == int64(lo)>>63 {
			return Int{word: int64(lo)}
		}
	}
	return wideOp(opMul, x, y)
}

// Quo returns x / y rounded towards zero. It is the division to use where y divides x.
func (x Int) Quo(y Int) Int {
	if x.wide == nil && y.wide == nil && x.word != math.MinInt64 {
		return Int{word: x.word / y.word}
	}
	return wideOp(opQuo, x, y)
}

// FloorDiv returns x / y rounded down.
func (x Int) FloorDiv(y Int) Int {
	if x.wide == nil && y.wide == nil && x.word != math.MinInt64 {
		q := x.word / y.word
		if r := x.word - q*y.word; r != 0 && r^y.word < 0 {
			q--
		}
		return Int{word: q}
	}
	if y.word < 0 {
		x, y = x.Neg(), y.Neg()
	}
	return wideOp(opDiv, x, y)
}

// CeilDiv returns x / y rounded up.
func (x Int) CeilDiv(y Int) Int { return x.Neg().FloorDiv(y).Neg() }

// Mod returns the residue of x in [0, |y|).
func (x Int) Mod(y Int) Int {
	if x.wide == nil && y.wide == nil && y.word > 0 {
		if uint64(x.word) < uint64(y.word) {
			return x
		}
		r := x.word % y.word
		return Int{word: r + r>>63&y.word}
	}
	return wideOp(opMod, x, y)
}

// Residue returns x modulo m, for 0 < m < 2^63.
func (x Int) Residue(m uint64) uint64 {
	if x.wide == nil && uint64(x.word)+m < 2*m {
		return uint64(x.word) + uint64(x.word>>63)&m
	}
	return x.slowResidue(m)
}

func (x Int) slowResidue(m uint64) uint64 {
	if x.wide == nil || bits.UintSize != 64 {
		return uint64(x.Mod(Int{word: int64(m)}).word)
	}
	var r uint64
	for _, limb := range slices.Backward(x.wide.Bits()) {
		_, r = bits.Div64(r, uint64(limb), m)
	}
	if x.word < 0 && r != 0 {
		return m - r
	}
	return r
}

// Pow returns x to the power n >= 0.
func (x Int) Pow(n int) Int {
	return FromBig(new(big.Int).Exp(x.Big(), big.NewInt(int64(n)), nil))
}

// Min returns the smaller of x and y.
func Min(x, y Int) Int {
	if x.Cmp(y) <= 0 {
		return x
	}
	return y
}

// Max returns the larger of x and y.
func Max(x, y Int) Int {
	if x.Cmp(y) >= 0 {
		return x
	}
	return y
}

type operation int

const (
	opAdd operation = iota
	opSub
	opMul
	opQuo
	opDiv
	opMod
)

// wideOp is the slow path of every binary operation, kept apart so that the fast paths stay small.
func wideOp(op operation, x, y Int) Int {
	a, b, z := x.Big(), y.Big(), new(big.Int)
	switch op {
	case opAdd:
		z.Add(a, b)
	case opSub:
		z.Sub(a, b)
	case opMul:
		z.Mul(a, b)
	case opQuo:
		z.Quo(a, b)
	case opDiv:
		z.Div(a, b)
	case opMod:
		z.Mod(a, b)
	}
	return FromBig(z)
}

func magnitude(v int64) uint64 { return uint64((v ^ v>>63) - v>>63) }

// mul128 returns the signed 128-bit product of a and b.
func mul128(a, b int64) (hi int64, lo uint64) {
	h, lo := bits.Mul64(uint64(a), uint64(b))
	return int64(h) - a>>63&b - b>>63&a, lo
}
