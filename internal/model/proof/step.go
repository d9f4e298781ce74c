// Package proof holds a proof as data: a tree of steps, each with its goal, its
// method and what it rests on. Formulas stay expressions, so that a report can
// typeset them and name their long parts.
//
// The steps at the top of the tree are the outline, which must make sense by
// itself. A rule adds one like this:
//
//	proof.Say("The map is monotone, as its Jacobian %v has no negative entry.", jacobian).On(checks...)
package proof

import (
	"cmp"
	"slices"

	"github.com/verdict/verdict/expr"
)

// A Step is one statement of a proof, with its justification.
type Step struct {
	// Goal says what is shown.
	Goal Text
	// Method names the theorem or technique, in words that can follow "by".
	// It is empty if Goal gives the reason itself.
	Method string
	// Case, if not empty, says for which values alone the step is made.
	Case string
	// RestsOn holds the steps that justify this one.
	RestsOn []Step
	// Algebra is set if the goal was shown by a calculation.
	Algebra Calculation
}

// A Calculation is the algebra behind a step. It is written out only on demand,
// as that takes longer than finding it, and most are never read.
type Calculation interface {
	// Steps returns the calculation, in full.
	Steps() []Step
	// Problems returns the polynomial problems that it solved, as they were posed.
	Problems() []Problem
}

// Say returns a step whose goal is a sentence. The arguments are those of [Textf].
func Say(format string, args ...any) Step { return Step{Goal: Textf(format, args...)} }

// On returns the step, resting on further ones.
func (s Step) On(steps ...Step) Step {
	s.RestsOn = AppendNew(s.RestsOn, steps...)
	return s
}

// In returns the step, made only in the given case.
func (s Step) In(label string) Step {
	if s.Case != "" {
		label += "; " + s.Case
	}
	s.Case = label
	return s
}

// Support returns all that the step rests on, with its calculation written out.
func (s Step) Support() []Step {
	if s.Algebra == nil {
		return s.RestsOn
	}
	return slices.Concat(s.RestsOn, s.Algebra.Steps())
}

// Sentence returns the step's case, goal and method in one piece.
func (s Step) Sentence() Text {
	text := s.Goal
	if s.Method != "" {
		text = Textf("%v, by %s.", text.withoutFullStop(), s.Method)
	}
	if s.Case != "" {
		text = Textf("[%s] %v", s.Case, text)
	}
	return text
}

// String returns the step as plain text, without what it rests on.
func (s Step) String() string { return s.Sentence().String() }

// Same reports whether two steps say the same, whatever they rest on.
func (s Step) Same(t Step) bool {
	return s.Method == t.Method && s.Case == t.Case && s.Goal.Equal(t.Goal)
}

// AppendNew returns the steps, followed by those of more that say something new.
// What a repeated step rests on goes to its first occurrence.
func AppendNew(steps []Step, more ...Step) []Step {
	steps = slices.Clone(steps)
	for _, step := range more {
		if i := slices.IndexFunc(steps, step.Same); i >= 0 {
			steps[i] = steps[i].On(step.RestsOn...)
			steps[i].Algebra = joined(steps[i].Algebra, step.Algebra)
		} else {
			steps = append(steps, step)
		}
	}
	return steps
}

// twoCalculations show the same goal, perhaps on different regions.
type twoCalculations struct{ first, second Calculation }

func joined(first, second Calculation) Calculation {
	if first == nil || second == nil || first == second {
		return cmp.Or(first, second)
	}
	return &twoCalculations{first, second}
}

func (c *twoCalculations) Steps() []Step {
	first, second := c.first.Steps(), c.second.Steps()
	for start := range len(first) - len(second) + 1 {
		if identical(first[start:start+len(second)], second) {
			return first
		}
	}
	return slices.Concat(first, second)
}

func (c *twoCalculations) Problems() []Problem {
	return slices.Concat(c.first.Problems(), c.second.Problems())
}

// Mention reports whether one of the expressions occurs in the steps, or in those that they rest on.
func Mention(steps []Step, exprs ...expr.Expr) bool {
	return slices.ContainsFunc(steps, func(s Step) bool {
		nodes := expr.Nodes(s.Goal.mentions()...)
		return slices.ContainsFunc(exprs, func(e expr.Expr) bool { return slices.Contains(nodes, e) }) ||
			Mention(s.RestsOn, exprs...)
	})
}
