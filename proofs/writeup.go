package proofs

import (
	"slices"
	"strings"

	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
)

// writeUp joins the proofs of the trials into one. A step that only some
// combinations of choices take says which.
func (s *study) writeUp(proofs [][]proof.Step) []proof.Step {
	steps := proof.MergeCases(s.describe, proofs...)
	partial := slices.ContainsFunc(proofs, func(p []proof.Step) bool { return len(p) < len(steps) })
	switch {
	case partial:
		steps = append(steps, proof.Say("That covers all %d combinations of choices: "+
			"a step holds for those in its brackets, or else for each.", len(proofs)))
	case len(proofs) > 1:
		steps = append(steps, proof.Say("These steps hold for each of the %d combinations of choices.", len(proofs)))
	}
	return steps
}

// A menu allows some alternatives of each choice that it lists.
type menu []offer

type offer struct {
	name  string
	texts []string
}

func (m menu) allows(picks []claim.Pick) bool {
	return !slices.ContainsFunc(m, func(o offer) bool {
		return !slices.ContainsFunc(picks, func(p claim.Pick) bool { return p.Name == o.name && slices.Contains(o.texts, p.Text) })
	})
}

func (m menu) String() string {
	parts := make([]string, len(m))
	for i, o := range m {
		parts[i] = o.name + " = " + strings.Join(o.texts, " or ")
	}
	return strings.Join(parts, ", ")
}

// describe names exactly the given trials, by as few choices as it can.
func (s *study) describe(trials []int) string {
	var labels []string
	for left := slices.Clone(trials); len(left) > 0; {
		m := s.widest(s.trials[left[0]].stated.Picks, trials)
		labels = append(labels, m.String())
		left = slices.DeleteFunc(left, func(i int) bool { return m.allows(s.trials[i].stated.Picks) })
	}
	return strings.Join(labels, "; or ")
}

// widest returns a menu that allows the picks, and no trial but the given ones.
func (s *study) widest(picks []claim.Pick, trials []int) (m menu) {
	fits := func(m menu) bool {
		return !slices.ContainsFunc(s.trials, func(t *trial) bool { return m.allows(t.stated.Picks) && !slices.Contains(trials, t.index) })
	}
	for _, p := range picks {
		m = append(m, offer{p.Name, []string{p.Text}})
	}
	for i := len(m) - 1; i >= 0; i-- {
		if without := slices.Delete(slices.Clone(m), i, i+1); fits(without) {
			m = without
		}
	}
	for i := range m {
		seen := slices.Clone(m[i].texts)
		for _, t := range trials {
			for _, p := range s.trials[t].stated.Picks {
				if p.Name != m[i].name || slices.Contains(seen, p.Text) {
					continue
				}
				seen, m[i].texts = append(seen, p.Text), append(m[i].texts, p.Text)
				if !fits(m) {
					m[i].texts = m[i].texts[:len(m[i].texts)-1]
				}
			}
		}
	}
	return m
}
