package exact

import (
	"context"
	"math"

	"github.com/verdict/verdict/jury"
)

// MaxTabled is the highest degree for which Jury's table and RootRadius are worth their time.
const MaxTabled = 30

// RoundedTable returns a table in floats. A row that is beyond their range is scaled
// by a positive number, which changes no sign.
func RoundedTable(t jury.Table[Number]) jury.Table[float64] {
	const maxExponent = 900
	rounded := jury.Table[float64]{Count: t.Count, Decided: t.Decided}
	for _, row := range t.Rows {
		pivot, scale := row.Entries[0], false
		if sign, _ := pivot.Sign(); sign != 0 {
			e := pivot.Enclosure().Exponent()
			scale = max(e, -e) > maxExponent
		}
		entries := make([]float64, len(row.Entries))
		for i, x := range row.Entries {
			if scale {
				x = x.Div(pivot.Abs())
			}
			if _, sure := x.Sign(); sure || !x.Finite() {
				entries[i] = x.Float()
			}
		}
		rounded.Rows = append(rounded.Rows, jury.Row[float64]{Kind: row.Kind, Entries: entries})
	}
	return rounded
}

// RootRadius finds the greatest modulus of a root by bisection, on whether any root
// is outside a circle. Unlike an eigenvalue routine, it is right at repeated roots.
func RootRadius(ctx context.Context, poly []Number) float64 {
	// Positive floats are ordered as their bits are. This many steps of them are 12 digits.
	const resolution = 1 << 11
	const firstBits, lastBits = 256, 16384
	lo, hi := uint64(0), math.Float64bits(math.Inf(1))
	for bits := uint(firstBits); hi-lo > resolution; {
		// An uneven cut avoids the round numbers at which pivots vanish.
		cut := lo + (hi-lo)/2 + (hi-lo)/1021
		rounded := make([]Number, len(poly))
		for i, c := range poly {
			rounded[i] = c.WithPrecision(bits)
		}
		switch count, decided := RootsAgainst(rounded, Around(math.Float64frombits(cut), 0)); {
		case ctx.Err() != nil || !decided && bits == lastBits:
			return math.NaN()
		case !decided:
			bits *= 4
		case count.Outside > 0:
			lo = cut
		default:
			hi = cut
		}
	}
	if lo == 0 {
		return 0
	}
	return math.Float64frombits(hi)
}
