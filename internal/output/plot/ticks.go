package plot

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

// mostTicks is the most intervals between labels on an axis.
const mostTicks = 7

// linearTicks marks multiples of 1, 2 or 5 times a power of ten.
func linearTicks(lo, hi float64) []plot.Tick {
	unit := math.Pow10(int(math.Floor(math.Log10((hi - lo) / mostTicks))))
	step := unit
	for _, factor := range []float64{2, 5, 10} {
		if (hi-lo)/step > mostTicks {
			step = unit * factor
		}
	}
	var ticks []plot.Tick
	// The slack admits an end that is a multiple but for rounding.
	first := math.Ceil(lo/step - 1e-9)
	for k := 0.0; k <= mostTicks && first+k <= hi/step+1e-9; k++ {
		x := (first + k) * step
		ticks = append(ticks, plot.Tick{Value: min(max(x, lo), hi), Label: tickLabel(x)})
	}
	return ticks
}

// logTicks marks powers of ten, and on a short axis the digits between them.
func logTicks(lo, hi float64) []plot.Tick {
	if hi/lo < 5 {
		return linearTicks(lo, hi)
	}
	first, last := int(math.Floor(math.Log10(lo))), int(math.Ceil(math.Log10(hi)))
	stride := (last-first-2)/mostTicks + 1
	var ticks []plot.Tick
	for power := first; power <= last; power++ {
		for digit := 1; digit < 10 && (digit == 1 || stride == 1) && power%stride == 0; digit++ {
			x := float64(digit) * math.Pow10(power)
			if x < lo*(1-1e-9) || x > hi*(1+1e-9) {
				continue
			}
			tick := plot.Tick{Value: min(max(x, lo), hi)}
			if digit == 1 || hi/lo < 1000 && (digit == 2 || digit == 5) {
				tick.Label = tickLabel(x)
			}
			ticks = append(ticks, tick)
		}
	}
	return ticks
}

func tickLabel(x float64) string {
	text := strconv.FormatFloat(x, 'g', 12, 64)
	if size := math.Abs(x); size >= 1e6 {
		rounded, _ := strconv.ParseFloat(text, 64)
		text = strconv.FormatFloat(rounded, 'e', -1, 64)
	} else if size == 0 {
		return "0"
	}
	return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e−", "-", "−").Replace(text)
}

// thinLabels leaves only every second label of an axis, or every third, if there is no room for more.
func thinLabels(axis *plot.Axis, room int) {
	ticks := axis.Tick.Marker.Ticks(axis.Min, axis.Max)
	var labels []*string
	for i := range ticks {
		if ticks[i].Label != "" {
			labels = append(labels, &ticks[i].Label)
		}
	}
	stride := 1 + (len(labels)-1)/max(room, 2)
	zero := max(slices.IndexFunc(labels, func(label *string) bool { return *label == "0" }), 0)
	for i, label := range labels {
		if (i-zero)%stride != 0 {
			*label = ""
		}
	}
	axis.Tick.Marker = plot.ConstantTicks(ticks)
}
