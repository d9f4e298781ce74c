// Package floatcheck evaluates a claim on batches of points, in floats with error
// bounds.
//
// It is the fast first pass. It says Close where rounding could change the
// answer, and a failure that it reports is only a suspect until package exactcheck
// has looked at it.
package floatcheck

import (
	"math"

	"github.com/verdict/verdict/internal/model"
)

// Outcomes holds a condition's truth in each lane of a batch.
type Outcomes struct {
	Truth []model.Truth
	// Margin is a signed distance from failure. It is infinite where there is
	// no such distance, as for an identity that holds.
	Margin []float64
	// why holds, if it is not nil, the cause of Unknown or an orbit's evidence.
	why []string
}

// Why returns the cause of an unknown lane, or what the orbits showed.
func (o *Outcomes) Why(lane int) string {
	if o.why == nil {
		return ""
	}
	return o.why[lane]
}

func (o *Outcomes) explain(lane int, why string) {
	if o.why == nil {
		if why == "" {
			return
		}
		o.why = make([]string, len(o.Truth))
	}
	o.why[lane] = why
}

// conjoin sets a lane to its conjunction with lane i of part.
func (o *Outcomes) conjoin(lane int, part *Outcomes, i int) {
	if t := part.Truth[i]; t < o.Truth[lane] {
		o.Truth[lane] = t
		o.explain(lane, part.Why(i))
	} else if t == model.Close && o.Truth[lane] == model.Close && part.mayBeUndefined(i) {
		o.explain(lane, noValue)
	}
	if m := part.Margin[i]; m < o.Margin[lane] {
		o.Margin[lane] = m
	}
}

// noValue is the cause of Close where a value is not finite, as it is not if it is undefined.
const noValue = "a value is undefined, or too large for floats"

func (o *Outcomes) mayBeUndefined(lane int) bool { return o.Why(lane) == noValue }

// lacksValue marks a lane in which floats have no number to judge by.
func (o *Outcomes) lacksValue(lane int) {
	o.Truth[lane], o.Margin[lane] = model.Close, math.NaN()
	o.explain(lane, noValue)
}

func (o Outcomes) negated() Outcomes {
	for i, t := range o.Truth {
		o.Truth[i], o.Margin[i] = t.Not(), -o.Margin[i]
	}
	return o
}

// decide returns the truth of gap > 0, or gap ≥ 0, for a gap known to within err.
func decide(gap, err float64, strict bool) model.Truth {
	switch {
	case gap > err:
		return model.True
	case gap < -err:
		return model.False
	case gap == 0 && err == 0:
		return model.TruthOf(!strict)
	}
	return model.Close
}
