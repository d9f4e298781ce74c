package orbit

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/model"
)

const (
	// leastFarDecades is the least power of ten that stands for infinity. It is
	// raised beyond any modest product of the model's numbers, up to mostFarDecades.
	leastFarDecades, mostFarDecades = 100, 2000
	// steadyChange is the relative change within which a Jacobian or a growth factor
	// stays the same. It is well below the gap between 1 and the next float.
	steadyChange = 1e-22
	// fallenBits is the number of halvings after which an orbit is on its way back.
	fallenBits = 32
	// saturatedBits is the binary exponent beyond which growth is not followed.
	saturatedBits = 1 << 20
	// farRounds bounds the jumps from a far start, and farPeriods the real steps.
	farRounds, farPeriods = 6, 128
	// growthBits is the precision of real steps, which need show only relative changes.
	growthBits = 384
	// longestStride is the most periods between the peaks of an orbit that grows by fits.
	longestStride = 12
	// disagreeingRounds is how long jumps under one Jacobian may go on disagreeing.
	disagreeingRounds = 3
)

// A farOrbit is an orbit from a far start, in as many bits as it takes to see a
// change of 1 there.
type farOrbit struct {
	*Judge
	params []exact.Number
	far    int // log₂ of the start's size
	bits   uint
}

// A farFate says whether a far orbit returns, and if it does not, how it goes.
type farFate struct {
	truth model.Truth
	words string
	// pace is how far the orbit moves out in a jump, if that is not geometric.
	pace exact.Number
}

// lasts reports whether f repeats an earlier fate, at a pace that has not
// fallen. One that falls may come from a transient, and add up to little.
func (f farFate) lasts(before farFate) bool {
	slowed := !before.pace.IsZero() && !(f.pace.Div(before.pace).Sub(exact.Int(1)).Interval().Lo >= -steadyChange)
	return f.truth == before.truth && f.words == before.words && !slowed
}

// escape follows the orbit from the direction of x, whose huge states are made
// huger still.
func (j *Judge) escape(params, x []float64) farFate {
	decades := j.farDecades(params)
	if decades > mostFarDecades {
		return farFate{}
	}
	v := farOrbit{Judge: j, far: decades * 10 / 3}
	v.bits = uint(3 * v.far)
	v.params = rounded(decimals(params), v.bits)
	start, huge := decimals(x), floatmath.MaxAbs(x)
	scale := exact.Int(10).WithPrecision(v.bits).PowInt(decades)
	texts := make([]string, j.dim)
	for i, value := range x {
		if texts[i] = number(value); math.Abs(value) >= math.Sqrt(huge) && !j.space[i].Finite() {
			start[i] = decimals([]float64{value / huge})[0].Mul(scale)
			decade := leading(value / huge)
			texts[i] = fmt.Sprintf("%se%d", number(value/huge/math.Pow10(decade)), decades+decade)
		}
	}
	start = rounded(start, v.bits)
	f := v.linear(start)
	// A return that was only predicted gives way to real steps.
	if f.truth == model.Unknown || f.truth == model.True && j.dim > 1 {
		if stepped := v.accelerating(start); stepped.truth != model.Unknown {
			f = stepped
		}
	}
	f.words = "from " + j.assignments(func(i int) string { return texts[i] }) + " the orbit does not return: " + f.words
	return f
}

// leading returns the power of ten of x's first digit.
func leading(x float64) int {
	k := decadeOf(x) + 2
	for math.Pow10(k) > math.Abs(x) {
		k--
	}
	return k
}

// farDecades returns the power of ten that stands for infinity.
func (j *Judge) farDecades(params []float64) int {
	const power = 4 // of each number, that an equilibrium is allowed to be
	numbers := slices.Clone(params[:j.own])
	for _, e := range expr.Nodes(slices.Concat(j.sys.Steps...)...) {
		if r := e.Rat(); r != nil {
			// A steadyChange such as 1 − 1e-40 is as extreme as its denominator.
			numbers = append(numbers, math.Ldexp(1, min(max(r.Num().BitLen(), r.Denom().BitLen()), 1000)))
		}
	}
	sum := 0
	for _, x := range numbers {
		if d := decadeOf(x); d < -3 || d > 3 {
			sum += max(d, -d)
		}
	}
	return leastFarDecades + (power*sum+49)/50*50
}

// exponent returns log₂ of the least that |x| may be, rounded up.
func exponent(x exact.Number) int {
	sign, sure := x.Sign()
	if !sure || sign == 0 {
		return math.MinInt32
	}
	lo, _ := x.Abs().Enclosure().Ends()
	if x.IsInf() != 0 || lo.IsInf() {
		return math.MaxInt32
	}
	if lo.Sign() <= 0 {
		return math.MinInt32
	}
	return lo.MantExp(nil)
}

// below reports whether every state is surely less than 2ᵏ in size.
func below(x []exact.Number, k int) bool {
	limit := new(big.Float).SetMantExp(big.NewFloat(1), k)
	return !slices.ContainsFunc(x, func(v exact.Number) bool {
		_, hi := v.Abs().Enclosure().Ends()
		return hi.Cmp(limit) >= 0
	})
}

func largestState(x []exact.Number) int {
	lead := 0
	for i := range x {
		if exponent(x[i]) > exponent(x[lead]) {
			lead = i
		}
	}
	return lead
}

// linear decides an orbit along which the Jacobian becomes constant. Each round
// takes a few real steps and then jumps with the linearised map, past every
// transient, until two rounds agree on the Jacobian and on what follows.
func (v farOrbit) linear(x []exact.Number) farFate {
	var last [][]exact.Number
	var before farFate
	for round := range min(farRounds, v.dim+2) {
		if x = v.iterate(v.params, x, 0, 4*v.period); below(x, v.far/2) {
			return farFate{truth: model.True}
		}
		if exponent(x[largestState(x)]) > saturatedBits || !exact.AllFinite(x) {
			break
		}
		points := [][]exact.Number{x}
		for t := range v.period {
			points = append(points, v.iterate(v.params, points[t], t, 1))
		}
		jacobian := v.monodromy(v.params, points[:v.period])
		landing, now := v.extrapolate(x, points[v.period], jacobian)
		if now.truth == model.False && someStateFalls(x, landing, v.far) {
			now = farFate{}
		}
		steady := round >= 2 && nearlyEqual(jacobian, last)
		if now.truth == model.True || steady && now.lasts(before) {
			return now
		}
		if steady && round >= disagreeingRounds {
			break
		}
		last, before = jacobian, now
		for i, y := range landing {
			// Where a small state overshoots 0, real steps will take it there.
			if was, _ := x[i].Sign(); y.Finite() && (y.Float()*float64(was) >= 0 || exponent(y) > v.far/2) && !y.IsZero() {
				x[i] = exact.Enclosed(y.WithPrecision(v.bits).Enclosure().Mid())
			}
		}
	}
	return farFate{}
}

// someStateFalls reports whether some state is still falling. The growth of another may
// depend on it, by a term that is saturated now and so does not show in the Jacobian.
func someStateFalls(x, later []exact.Number, far int) bool {
	for i, now := range x {
		size := now.Abs().Interval().Hi
		if size <= steadyChange || exponent(later[i]) > max(exponent(now)+fallenBits, far) {
			continue
		}
		move := later[i].Sub(now)
		if sign, _ := now.Sign(); sign < 0 {
			move = move.Neg()
		}
		if !(move.Interval().Lo >= -steadyChange*min(1, size)) {
			return true
		}
	}
	return false
}

// extrapolate iterates the linearised map from x, whose image is given, for √x
// periods, or until its size has fallen or been squared.
func (v farOrbit) extrapolate(x, image []exact.Number, jacobian [][]exact.Number) ([]exact.Number, farFate) {
	shift, landing, power := make([]exact.Number, v.dim), make([]exact.Number, v.dim), jacobian
	for i := range x {
		shift[i] = image[i].Sub(x[i])
		if !exact.AllFinite(jacobian[i]) {
			return nil, farFate{}
		}
		power[i] = rounded(power[i], v.bits)
	}
	begin, half := exponent(x[largestState(x)]), []exact.Number(nil)
	for range v.far / 2 {
		half = matrix.Apply(sparse, power, shift)
		for i := range x {
			shift[i] = shift[i].Add(half[i])
			landing[i] = x[i].Add(shift[i])
		}
		if lead := largestState(landing); exponent(landing[lead]) > begin+v.far {
			return landing, farFate{truth: model.False, words: v.sys.States[lead].Name() + " grows geometrically"}
		}
		power = matrix.Mul(sparse, power, power)
		if below(landing, begin-fallenBits) && below(slices.Concat(power...), -fallenBits) {
			return nil, farFate{truth: model.True}
		}
	}
	lead := largestState(landing)
	name, trend := v.sys.States[lead].Name(), half[lead]
	if sign, _ := landing[lead].Sign(); sign < 0 {
		trend = trend.Neg()
	}
	drift := trend.Div(exact.Int(2).PowInt(v.far/2 - 1).Mul(exact.Int(v.period))).Float()
	switch sign, sure := trend.Sign(); {
	case below(landing, begin-fallenBits):
		return landing, farFate{} // what is left may be on a neutral direction
	case sure && sign == 0:
		return landing, farFate{truth: model.False, words: name + " never falls"}
	case sure && sign > 0 && 1e-9 < drift && drift < 1e15:
		return landing, farFate{model.False, fmt.Sprintf("%s moves out by about %.3g a step", name, drift), trend}
	case sure && sign > 0:
		return landing, farFate{model.False, name + " keeps growing", trend}
	case sure && math.Abs(half[lead].Div(shift[lead]).Float()-0.5) < distinct:
		return landing, farFate{truth: model.True} // it comes back at a steady pace
	}
	return landing, farFate{}
}

func nearlyEqual(m, n [][]exact.Number) bool {
	return slices.EqualFunc(m, n, func(a, b []exact.Number) bool {
		return slices.EqualFunc(a, b, func(x, y exact.Number) bool {
			return x.Sub(y).Abs().Interval().Hi <= steadyChange*(1+math.Abs(x.Float()))
		})
	})
}

// accelerating decides an orbit of a map that is not linear far out. It does not
// return if its largest state grows by a factor that no longer falls, and each of the
// others does so too or is at rest.
func (v farOrbit) accelerating(x []exact.Number) farFate {
	const shown = 3 // periods for which that must be so
	x, v.params = rounded(x, growthBits), rounded(v.params, growthBits)
	history, saturated := [][]exact.Number{x}, 0
	periods := farPeriods
	if v.dim == 1 { // there is no other state to wait for
		periods = 2 * (shown + 2)
	}
	for len(history) <= periods && (saturated == 0 || len(history) < shown+2) {
		if x = v.iterate(v.params, x, 0, v.period); below(x, v.far/2) {
			return farFate{truth: model.True}
		}
		if history = append(history, x); exponent(x[largestState(x)]) > saturatedBits {
			saturated++
		}
		if len(history) == 3*longestStride+1 && growthSlows(history[longestStride], history[2*longestStride], x) {
			return farFate{}
		}
	}
	// An orbit may grow only on every second step, or every third.
	for stride := 1; stride <= longestStride && (shown+2)*stride <= len(history); stride++ {
		if accelerates(history[len(history)-(shown+2)*stride:], stride) {
			words := v.sys.States[largestState(x)].Name() + " grows geometrically or faster"
			if stride > 1 {
				words += fmt.Sprintf(", at intervals of %d steps", stride*v.period)
			}
			return farFate{truth: model.False, words: words}
		}
	}
	return farFate{}
}

// growthSlows reports whether the growth between three states falls too plainly to become steady soon.
func growthSlows(a, b, c []exact.Number) bool {
	const plainly = 0.999
	peak := func(x []exact.Number) exact.Number { return x[largestState(x)].Abs() }
	return peak(c).Div(peak(b)).Div(peak(b).Div(peak(a))).Interval().Hi < plainly
}

// accelerates reports whether, over two strides, the largest state surges
// and each other does so too or is at rest.
func accelerates(history [][]exact.Number, stride int) bool {
	growing := false
	for t := 2 * stride; t < len(history); t++ {
		for i, c := range history[t] {
			a, b := history[t-2*stride][i], history[t-stride][i]
			if growsSteadily(a, b, c) {
				growing = growing || i == largestState(history[t])
			} else if !(c.Sub(b).Abs().Interval().Hi <= steadyChange*min(1, math.Abs(c.Float()))) {
				return false
			}
		}
	}
	return growing
}

// growsSteadily reports whether three successive values grow by a factor that does not fall.
func growsSteadily(a, b, c exact.Number) bool {
	if exponent(c) > saturatedBits && exponent(c) >= exponent(b) && exponent(b) >= exponent(a) {
		return true
	}
	first, second := b.Div(a).Abs(), c.Div(b).Abs()
	gain := first.Sub(exact.Int(1)).Interval().Lo
	return gain > 0 && second.Div(first).Sub(exact.Int(1)).Interval().Lo >= -steadyChange*min(gain, 1)
}
