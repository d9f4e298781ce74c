package prover

import (
	"slices"

	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
)

// askedFor ranks the failure of a hint above that of any rule, so that the report tells of it.
const askedFor = 1000

// useLemmas proves each lemma on the scope, which then knows its conclusions. It
// returns what stood in the way of those that it could not use.
func (s *scope) useLemmas(lemmas []claim.Lemma) (misses []proof.Miss) {
	for _, lemma := range lemmas {
		if slices.Contains(s.lemmas, lemma.ID) {
			continue
		}
		inner := *s
		inner.log = &log{}
		if obstacle := inner.proveLemma(lemma); obstacle != "" {
			misses = append(misses, proof.Miss{Method: "by lemma " + lemma.ID, Met: askedFor, Obstacle: obstacle})
			continue
		}
		step := proof.Say("The claim %v holds here, as its assumptions follow from these.", proof.Source(lemma.ID))
		s.log.add(step.On(inner.log.steps...))
		inner.log, inner.lemmas = s.log, append(slices.Clip(inner.lemmas), lemma.ID)
		*s = inner
	}
	return misses
}

func (s *scope) proveLemma(lemma claim.Lemma) (obstacle string) {
	if lemma.Obstacle != "" {
		return lemma.Obstacle
	}
	for _, need := range lemma.Needs {
		if !s.prove(need.Cond) {
			return "its assumption " + need.Text + " is not shown to follow from this claim's"
		}
	}
	s.useLemmas(lemma.Hints.Lemmas)
	s.hints.Coordinates = slices.Concat(s.hints.Coordinates, lemma.Hints.Coordinates)
	s.hints.Lyapunov = slices.Concat(s.hints.Lyapunov, lemma.Hints.Lyapunov)
	s.global = nil
	for _, show := range lemma.Shows {
		if !s.prove(show.Cond) {
			return "its conclusion " + show.Text + " is not proved"
		}
		*s = s.assuming(show.Cond)
	}
	return ""
}
