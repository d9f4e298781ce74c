package jury

import (
	"cmp"
	"math"
	"math/big"
)

// A Field is a [Ring] that can also divide, and may know a number's sign.
type Field[T any] interface {
	Ring[T]
	// Div is never asked to divide by a number whose sign is surely 0.
	Div(a, b T) T
	// Sign returns −1, 0 or 1, and whether that is certain.
	Sign(a T) (sign int, sure bool)
}

// Floats is plain floating-point arithmetic. It is good for printing a table,
// but takes rounded signs at face value: for a count to rely on, use [Roots].
type Floats struct{}

func (Floats) Int(n int) float64        { return float64(n) }
func (Floats) Add(a, b float64) float64 { return a + b }
func (Floats) Sub(a, b float64) float64 { return a - b }
func (Floats) Mul(a, b float64) float64 { return float64(a * b) }
func (Floats) Div(a, b float64) float64 { return a / b }

func (Floats) Sign(a float64) (sign int, sure bool) { return cmp.Compare(a, 0), !math.IsNaN(a) }

// Rationals is exact arithmetic.
type Rationals struct{}

func (Rationals) Int(n int) *big.Rat         { return new(big.Rat).SetInt64(int64(n)) }
func (Rationals) Add(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }
func (Rationals) Sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
func (Rationals) Mul(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
func (Rationals) Div(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }

func (Rationals) Sign(a *big.Rat) (sign int, sure bool) { return a.Sign(), true }
