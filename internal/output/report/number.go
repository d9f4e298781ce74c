package report

import (
	"math"
	"strconv"
	"strings"
)

// readingDigits is the precision of results that people read: more than
// papers print, and fewer than rounding error usually reaches.
const readingDigits = 10

// number formats x for reading.
func number(x float64) string { return digits(x, readingDigits) }

// digits formats x with at most n significant digits, or with the fewest that
// identify it if n is negative. The result is valid in a case file, but for
// "undefined".
func digits(x float64, n int) string {
	switch {
	case math.IsNaN(x):
		return "undefined"
	case math.IsInf(x, 1):
		return "inf"
	case math.IsInf(x, -1):
		return "-inf"
	case x == 0:
		return "0"
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', max(n-1, -1), 64), "e")
	power, _ := strconv.Atoi(exponent)
	if -5 < power && power < 9 && (n < 0 || power < n+3) {
		rounded, _ := strconv.ParseFloat(mantissa+"e"+exponent, 64)
		return strconv.FormatFloat(rounded, 'f', -1, 64)
	}
	if strings.Contains(mantissa, ".") {
		mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")
	}
	return mantissa + "e" + strconv.Itoa(power)
}

// fullNumber formats x for a CSV cell: with every digit, and empty if undefined.
func fullNumber(x float64) string {
	if math.IsNaN(x) {
		return ""
	}
	return digits(x, -1)
}

// grouped formats a count for reading, as in 10,000.
func grouped(n int) string {
	text := strconv.Itoa(n)
	for i := len(text) - 3; i > 0 && text[i-1] != '-'; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// counted returns "1 sample" or "10,000 samples", for a noun with a regular plural.
func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return grouped(n) + " " + noun + "s"
}
