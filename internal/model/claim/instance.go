// Package claim describes a claim once its names are resolved. It holds data
// only; sampling and proving both start from it.
//
// Conditions compare plain expressions. Whatever is not plain algebra, such as
// an equilibrium or a spectral radius, is a [Term] that defines tagged
// variables, and the expressions use those. docs/meaning.md says what each part means.
package claim

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
)

// An Instance is a claim under one combination of its choices and finite
// ranges. It says: for all values of Variables, and for every Solution among
// Terms that is marked Each, the Assumptions imply all Shows.
type Instance struct {
	// Picks are the alternatives that make this instance.
	Picks []Pick
	// Pinned are the user's settings, from outside the file, that it reads.
	Pinned []Pick
	// Variables are the parameters, introduced variables and initial states
	// that it reads. Their names are valid as settings.
	Variables []Variable
	// Terms come after the terms that they use, and include those of binders.
	Terms []Term
	// Assumptions are split at each outermost "and" and at each link of a chain.
	Assumptions []Statement
	Shows       []Statement
	Hints       Hints
	// Named lists the functions that have a class, but are given by a formula here.
	Named []Named
}

// A Pick gives a name its value.
type Pick struct {
	Name string
	// Text is the alternative's label or the value, as a setting would spell it.
	Text string
	// Value is the zero Expr unless the value is a number.
	Value expr.Expr
}

// A Variable is universally quantified over its range.
type Variable struct {
	Symbol expr.Expr
	Range  model.Range
	// Typical is the value that the file gives it, if any, or else NaN.
	Typical      float64
	Distribution Distribution
	// Member is set if Symbol is an unknown function. Range is then the whole line.
	Member *Member
}

// A Distribution is cut to its variable's range, and affects Share alone.
type Distribution struct {
	Family Family
	// A and B are the two ends, or the mean and the standard deviation.
	A, B float64
}

// A Family is a kind of distribution.
type Family uint8

const (
	OverRange Family = iota // uniform on the variable's range
	Uniform
	LogUniform
	Normal
)

// A Statement is an assumption or a conclusion, with the user's text for it.
type Statement struct {
	Text string
	Cond Cond
	// Of names a function, if the statement is part of its being in its class.
	Of string
}

// Conds returns the statements' conditions.
func Conds(statements []Statement) []Cond {
	conds := make([]Cond, len(statements))
	for i, s := range statements {
		conds[i] = s.Cond
	}
	return conds
}

// Sets returns the solutions that the instance ranges over, in order.
func (in *Instance) Sets() []*Solution {
	var sets []*Solution
	for _, t := range in.Terms {
		if s, ok := t.(*Solution); ok && s.Each {
			sets = append(sets, s)
		}
	}
	return sets
}

// Definer returns the term that defines the variable v, or nil.
func (in *Instance) Definer(v expr.Expr) Term {
	for _, t := range in.Terms {
		if slices.Contains(t.Defines(), v) {
			return t
		}
	}
	return nil
}

// Reach returns the given variables together with all that the terms defining
// them read, directly or through other terms.
func (in *Instance) Reach(vars []expr.Expr) []expr.Expr {
	reached := slices.Clone(vars)
	for i := 0; i < len(reached); i++ {
		if t := in.Definer(reached[i]); t != nil {
			for _, v := range t.Reads() {
				if !slices.Contains(reached, v) {
					reached = append(reached, v)
				}
			}
		}
	}
	return reached
}

// free returns the variables of the expressions, less the bound ones.
func free(bound []expr.Expr, exprs ...[]expr.Expr) []expr.Expr {
	return slices.DeleteFunc(expr.Variables(slices.Concat(exprs...)...), func(v expr.Expr) bool {
		return slices.Contains(bound, v)
	})
}

// A Status is an instance's outcome at one point. Over the members of a set of
// solutions, the greatest prevails.
type Status uint8

const (
	Outside   Status = iota // an assumption is false, or a set is empty
	Excluded                // an assumption is undefined
	Holds                   // the assumptions and the shows are true
	Unsettled               // neither true nor false could be established
	Recheck                 // floats cannot tell, and exact arithmetic may
	Doubtful                // it seems to fail, on grounds that more work could reverse
	Undefined               // the assumptions are true and a show is undefined
	Fails                   // the assumptions are true and a show is false
)
