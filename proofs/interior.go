package proofs

import (
	"context"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model/claim"
)

// A failure at a closed end of a range, such as a survival of exactly 0, does not
// persuade an author. So the inside of the ranges is searched for another.

// otherChoices is how many further combinations of choices that search tries,
// with otherSamples each.
const otherChoices, otherSamples = 4, 128

// preferInterior returns a witness off the faces, if one is found that shows as
// much. Otherwise it notes in the witness that it is on a face.
func (s *study) preferInterior(ctx context.Context, t *trial, w witness) (*trial, witness) {
	faces := t.faces(w.x)
	if w.Status != claim.Fails || len(faces) == 0 {
		return t, w
	}
	note := "this is on the edge of the ranges, at " + faces.words() + "; no failure was found inside them"
	candidates := []*trial{t}
	for k := range otherChoices {
		if other := s.trials[(k+1)*(len(s.trials)-1)/otherChoices]; !slices.Contains(candidates, other) {
			candidates = append(candidates, other)
		}
	}
	for _, candidate := range candidates {
		samples := otherSamples
		if candidate == t {
			samples = unitSize
		}
		inside := candidate.inside()
		found := inside.survey(newWorker(ctx), 0, samples)
		if found.Witness == nil {
			continue
		}
		other := inside.bestWitness(ctx, inside.program().Space.Exact(found.Witness.X))
		if other.weight() >= w.weight() {
			return inside, other
		}
		if other.Status == claim.Fails {
			note = "it also fails inside the ranges, at " + inside.point(other.x).words() + ", by numerical evidence"
		}
		break
	}
	w.note = note
	return t, w
}

// faces returns the claim's own variables that lie at a closed end of their range.
func (t *trial) faces(x []expr.Expr) (at Point) {
	for i, axis := range t.program().Space.Axes[:len(t.stated.Variables)] {
		if axis.OnFace(tape.Constant(x[i])) && !t.drawing.isShape(axis.Symbol) {
			at = append(at, coordinate(axis.Symbol.Name(), x[i]))
		}
	}
	return at
}

// inside returns the trial with the ranges of the claim's own variables open.
func (t *trial) inside() *trial {
	sampled := *t.sampled
	sampled.Variables = slices.Clone(sampled.Variables)
	for i := range t.stated.Variables {
		if v := &sampled.Variables[i]; v.Range.Lo != v.Range.Hi && !t.drawing.isShape(v.Symbol) {
			v.Range.LoOpen, v.Range.HiOpen = true, true
		}
	}
	inside := newTrial(t.stated, &sampled, nil, t.stream)
	inside.index, inside.instance, inside.drawing = t.index, t.instance, t.drawing
	return inside
}
