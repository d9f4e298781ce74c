package model

import (
	"math/big"
	"strconv"

	"github.com/verdict/verdict/expr"
)

// Decimal returns the number that a finite float prints as: 1/10 for 0.1.
func Decimal(x float64) expr.Expr {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', -1, 64))
	return expr.Rat(r)
}
