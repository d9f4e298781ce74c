package proofs

import (
	"slices"
	"strings"

	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
)

// writeUp joins the proofs of some instances into one. A step that only some
// combinations of choices take says which.
func (s *study) writeUp(proved instanceList, proofs [][]proof.Step) []proof.Step {
	steps := proof.MergeCases(proved.describe, proofs...)
	partial := slices.ContainsFunc(proofs, func(p []proof.Step) bool { return len(p) < len(steps) })
	switch {
	case partial:
		steps = append(steps, proof.Say("That covers all %d combinations of choices: "+
			"a step holds for those in its brackets, or else for each.", len(proofs)))
	case len(proofs) > 1:
		steps = append(steps, proof.Say("These steps hold for each of the %d combinations of choices.", len(proofs)))
	}
	if len(proved) < len(s.instances) {
		steps = append(steps, proof.Say(
			"Each named function is proved to meet the lines of its class, "+
				"so this covers those too."))
	}
	return steps
}

type instanceList []*claim.Instance

// A choiceFilter allows some alternatives of each choice that it lists.
type choiceFilter []allowed

type allowed struct {
	name  string
	texts []string
}

func (m choiceFilter) allows(picks []claim.Pick) bool {
	return !slices.ContainsFunc(m, func(o allowed) bool {
		return !slices.ContainsFunc(picks, func(p claim.Pick) bool {
			return p.Name == o.name && slices.Contains(o.texts, p.Text)
		})
	})
}

func (m choiceFilter) String() string {
	parts := make([]string, len(m))
	for i, o := range m {
		parts[i] = o.name + " = " + strings.Join(o.texts, " or ")
	}
	return strings.Join(parts, ", ")
}

// describe names exactly the chosen instances, by as few choices as it can.
func (s instanceList) describe(chosen []int) string {
	var labels []string
	for left := slices.Clone(chosen); len(left) > 0; {
		m := s.widest(s[left[0]].Picks, chosen)
		labels = append(labels, m.String())
		left = slices.DeleteFunc(left, func(i int) bool { return m.allows(s[i].Picks) })
	}
	return strings.Join(labels, "; or ")
}

// widest returns a choiceFilter that allows the picks, and no instance but the given ones.
func (s instanceList) widest(picks []claim.Pick, chosen []int) (m choiceFilter) {
	fits := func(m choiceFilter) bool {
		for i, in := range s {
			if m.allows(in.Picks) && !slices.Contains(chosen, i) {
				return false
			}
		}
		return true
	}
	for _, p := range picks {
		m = append(m, allowed{p.Name, []string{p.Text}})
	}
	for i := len(m) - 1; i >= 0; i-- {
		if without := slices.Delete(slices.Clone(m), i, i+1); fits(without) {
			m = without
		}
	}
	for i := range m {
		seen := slices.Clone(m[i].texts)
		for _, t := range chosen {
			for _, p := range s[t].Picks {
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
