package claim

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
)

// A Term gives values to variables by some means other than algebra. Where it is
// undefined they have none, so they are [expr.Partial].
type Term interface {
	Defines() []expr.Expr
	// Reads returns the term's free variables.
	Reads() []expr.Expr
}

// A Set is a system's solutions of one least period that pass a filter.
type Set struct {
	Text   string
	System *model.System
	Period int
	Filter model.Filter
}

// A Solution is a member of a set: each in turn, or else the only one.
type Solution struct {
	Set
	Each bool
	// Points holds a variable for each state at each time 0 … Period − 1.
	Points [][]expr.Expr
}

// Count is the size of a set.
type Count struct {
	Set
	Value expr.Expr
}

// Radius is the spectral radius of a matrix. It is undefined where any entry is.
type Radius struct {
	Text   string
	Value  expr.Expr
	Matrix model.Matrix
	// Needs, which is never false, is true where the term is defined besides.
	Needs Cond
	// IsNetrep says that Matrix is a model.NextGeneration.
	IsNetrep bool
}

// Cases is a number with a formula for each of some cases that exclude one
// another. It is undefined in any other case.
type Cases struct {
	Text  string
	Value expr.Expr
	Cases []Case
	// Otherwise says what is wrong if no case holds.
	Otherwise string
}

// A Case is a condition, and the formula that holds under it.
type Case struct {
	When Cond
	Is   expr.Expr
}

func (t *Cases) Defines() []expr.Expr { return []expr.Expr{t.Value} }

func (t *Cases) Reads() []expr.Expr {
	var reads []expr.Expr
	for _, c := range t.Cases {
		reads = append(append(reads, c.When.Reads()...), c.Is)
	}
	return expr.Variables(reads...)
}

// Iterate is the state after more steps than are worth writing out.
type Iterate struct {
	Text   string
	System *model.System
	Start  []expr.Expr
	Steps  int
	End    []expr.Expr
}

// An Orbit stands for the limit set of a start. It is not a Term, since its
// period is known only once it is simulated; the three terms below read it.
type Orbit struct {
	Text   string
	System *model.System
	Start  []expr.Expr
}

// OrbitState is the state at a given time on an orbit's limit cycle.
type OrbitState struct {
	Orbit *Orbit
	Time  int
	State []expr.Expr
}

// OrbitMean is the average of a quantity over an orbit's limit set.
type OrbitMean struct {
	Orbit *Orbit
	// Of holds the quantity at each phase of the forcing, in terms of States.
	Of    []expr.Expr
	Value expr.Expr
}

// OrbitMonodromy is the Jacobian product over an orbit's limit cycle.
type OrbitMonodromy struct {
	Orbit   *Orbit
	Entries model.Matrix
}

// Sup is the supremum of an expression over a range. It may be infinite, and is
// undefined if the expression is so anywhere on the range.
type Sup struct {
	Text  string
	Value expr.Expr
	Over  Variable
	// Terms are those in Of that depend on the bound variable.
	Terms []Term
	Of    expr.Expr
}

// Limit is the limit of an expression as Var → ∞. It may be infinite.
type Limit struct {
	Text           string
	Value, Var, Of expr.Expr
	// Terms are those in Of that depend on Var.
	Terms []Term
}

// Share is the probability of a condition, given the instance's assumptions,
// under the distributions of its variables.
type Share struct {
	Text  string
	Value expr.Expr
	Of    Cond
}

func (t *Solution) Defines() []expr.Expr       { return slices.Concat(t.Points...) }
func (t *Count) Defines() []expr.Expr          { return []expr.Expr{t.Value} }
func (t *Radius) Defines() []expr.Expr         { return []expr.Expr{t.Value} }
func (t *Iterate) Defines() []expr.Expr        { return t.End }
func (t *OrbitState) Defines() []expr.Expr     { return t.State }
func (t *OrbitMean) Defines() []expr.Expr      { return []expr.Expr{t.Value} }
func (t *OrbitMonodromy) Defines() []expr.Expr { return t.Entries.Entries() }
func (t *Sup) Defines() []expr.Expr            { return []expr.Expr{t.Value} }
func (t *Limit) Defines() []expr.Expr          { return []expr.Expr{t.Value} }
func (t *Share) Defines() []expr.Expr          { return []expr.Expr{t.Value} }

func (s *Set) Reads() []expr.Expr            { return s.System.Params() }
func (t *Iterate) Reads() []expr.Expr        { return free(nil, t.System.Params(), t.Start) }
func (o *Orbit) Reads() []expr.Expr          { return free(nil, o.System.Params(), o.Start) }
func (t *OrbitState) Reads() []expr.Expr     { return t.Orbit.Reads() }
func (t *OrbitMonodromy) Reads() []expr.Expr { return t.Orbit.Reads() }
func (t *Radius) Reads() []expr.Expr         { return free(nil, t.Matrix.Entries(), t.Needs.Reads()) }

func (t *Sup) Reads() []expr.Expr {
	return outside([]expr.Expr{t.Over.Symbol}, t.Terms, []expr.Expr{t.Of})
}

func (t *Limit) Reads() []expr.Expr {
	return outside([]expr.Expr{t.Var}, t.Terms, []expr.Expr{t.Of})
}

func (t *OrbitMean) Reads() []expr.Expr {
	return free(nil, t.Orbit.Reads(), free(t.Orbit.System.States, t.Of))
}

// Reads returns nothing: a share is one number for its whole instance.
func (t *Share) Reads() []expr.Expr { return nil }

// outside returns what a binder reads from outside, given its variables, the
// terms that depend on them, and its body.
func outside(vars []expr.Expr, terms []Term, body []expr.Expr) []expr.Expr {
	for _, t := range terms {
		vars, body = slices.Concat(vars, t.Defines()), slices.Concat(body, t.Reads())
	}
	return free(vars, body)
}
