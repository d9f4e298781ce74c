package claim

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
)

// A Cond is a condition. Its Text, where it has one, is the user's wording.
type Cond interface {
	// Reads returns the condition's free variables.
	Reads() []expr.Expr
}

// A Relation is the operator of a comparison. A != B is Not of Equal.
type Relation uint8

const (
	Less Relation = iota
	LessEq
	Greater
	GreaterEq
	Equal
)

func (r Relation) String() string { return [...]string{"<", "<=", ">", ">=", "=="}[r] }

// Strict reports whether the relation is false between equal sides.
func (r Relation) Strict() bool { return r == Less || r == Greater }

// Compare relates two numbers, either of which may be infinite.
type Compare struct {
	Text        string
	Relation    Relation
	Left, Right expr.Expr
}

// Gap returns the difference of the sides that is positive where an inequality holds.
func (c *Compare) Gap() expr.Expr {
	if c.Relation == Less || c.Relation == LessEq {
		return c.Right.Sub(c.Left)
	}
	return c.Left.Sub(c.Right)
}

// Approx says that |Value − Target| ≤ Tolerance.
type Approx struct {
	Text                     string
	Value, Target, Tolerance expr.Expr
}

// And holds if all its parts do, so the empty And is true.
type And struct{ Parts []Cond }

// Or holds if any of its parts does. A implies B is Or of Not A and B.
type Or struct{ Parts []Cond }

// Not negates a condition.
type Not struct {
	Text string
	Cond Cond
}

// Iff says that A and B hold together or fail together.
type Iff struct{ A, B Cond }

// Stable says that all eigenvalues are strictly inside the unit circle.
type Stable struct {
	Text   string
	Matrix model.Matrix
	// Of is the solution whose monodromy Matrix is, or nil for a plain matrix.
	Of *Target
}

// Unstable says that some eigenvalue is strictly outside the unit circle.
type Unstable Stable

// Forall says that Body holds for all values of the bound variables. It also
// expresses monotone and invariant, with a system's states as the variables.
type Forall struct {
	Text string
	Over []Variable
	Body Cond
}

// A Target is a point, cycle or limit set of a system.
type Target struct {
	System *model.System
	// Points are the states at times 0, 1, … of one period. They are nil for
	// the limit of an Orbit.
	Points [][]expr.Expr
	// Solution is set if Points are that term's variables.
	Solution *Solution
	Orbit    *Orbit
}

// Attracts says that every orbit that starts where From holds tends to Target.
// From is in terms of the system's States.
type Attracts struct {
	Text   string
	Target *Target
	From   Cond
}

// HasClosedEdge reports whether From may hold at a state with no room around it.
func (c *Attracts) HasClosedEdge() bool { return isClosed(c.From) }

func isClosed(c Cond) bool {
	switch c := c.(type) {
	case *Compare:
		return !c.Relation.Strict()
	case *And:
		return slices.ContainsFunc(c.Parts, isClosed)
	case *Or:
		return slices.ContainsFunc(c.Parts, isClosed)
	}
	return true
}

// Bounded says that all orbits end up in one bounded set.
type Bounded struct {
	Text   string
	System *model.System
}

// Persistent says that a quantity ends up above some δ > 0 along every orbit
// from a nonzero state. Permanence is And of Bounded and Persistent of the total.
type Persistent struct {
	Text   string
	System *model.System
	// Of holds the quantity at each phase of the forcing, in terms of States.
	Of []expr.Expr
}

// Absorbing says that every orbit is in a set from some step on, or tends to it.
type Absorbing struct {
	Text   string
	System *model.System
	// Set holds the condition at each phase of the forcing, in terms of States.
	Set []Cond
	// Entry is nil for "in the limit". For "from step n on" it says that the
	// set holds at steps n to n + period − 1 from every state, which gives all
	// later steps provided that the map keeps the state space.
	Entry *Forall
	// Steps is that n.
	Steps int
}

// Parts returns the operands of a connective, and nil for any other condition.
func Parts(c Cond) []Cond {
	switch c := c.(type) {
	case *And:
		return c.Parts
	case *Or:
		return c.Parts
	case *Not:
		return []Cond{c.Cond}
	case *Iff:
		return []Cond{c.A, c.B}
	}
	return nil
}

func readsAll(parts ...Cond) []expr.Expr {
	var vars []expr.Expr
	for _, p := range parts {
		vars = append(vars, p.Reads()...)
	}
	return expr.Variables(vars...)
}

func (c *Compare) Reads() []expr.Expr  { return expr.Variables(c.Left, c.Right) }
func (c *Approx) Reads() []expr.Expr   { return expr.Variables(c.Value, c.Target) }
func (c *And) Reads() []expr.Expr      { return readsAll(c.Parts...) }
func (c *Or) Reads() []expr.Expr       { return readsAll(c.Parts...) }
func (c *Not) Reads() []expr.Expr      { return c.Cond.Reads() }
func (c *Iff) Reads() []expr.Expr      { return readsAll(c.A, c.B) }
func (c *Unstable) Reads() []expr.Expr { return (*Stable)(c).Reads() }
func (c *Bounded) Reads() []expr.Expr  { return c.System.Params() }

// Reads includes the solution's variables, as the solution must exist even
// where the matrix does not depend on it.
func (c *Stable) Reads() []expr.Expr {
	if c.Of == nil {
		return expr.Variables(c.Matrix.Entries()...)
	}
	return free(nil, c.Matrix.Entries(), c.Of.Reads())
}

func (c *Forall) Reads() []expr.Expr { return free(Symbols(c.Over), c.Body.Reads()) }

func (c *Attracts) Reads() []expr.Expr {
	return free(c.Target.System.States, c.Target.Reads(), c.From.Reads())
}

func (c *Persistent) Reads() []expr.Expr { return free(c.System.States, c.System.Params(), c.Of) }

func (c *Absorbing) Reads() []expr.Expr {
	reads := readsAll(c.Set...)
	if c.Entry != nil {
		reads = append(reads, c.Entry.Reads()...)
	}
	return free(c.System.States, c.System.Params(), reads)
}

// Reads returns the variables that fix the target and its system.
func (t *Target) Reads() []expr.Expr {
	if t.Orbit != nil {
		return t.Orbit.Reads()
	}
	return free(nil, t.System.Params(), slices.Concat(t.Points...))
}

// Symbols returns the variables' symbols.
func Symbols(vars []Variable) []expr.Expr {
	symbols := make([]expr.Expr, len(vars))
	for i, v := range vars {
		symbols[i] = v.Symbol
	}
	return symbols
}
