package floatmath

import (
	"math"
	"strconv"
)

// Finite reports whether no value is infinite or NaN.
func Finite(values ...float64) bool {
	for _, x := range values {
		if !(math.Abs(x) <= math.MaxFloat64) {
			return false
		}
	}
	return true
}

// MaxAbs returns the greatest magnitude among the values, or NaN if one of them is.
func MaxAbs(values []float64) float64 {
	most := 0.0
	for _, x := range values {
		most = max(most, math.Abs(x))
	}
	return most
}

// RoundDigits rounds x to the given number of significant decimal digits.
func RoundDigits(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return rounded
}
