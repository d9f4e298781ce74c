package claim

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
)

// A Global is a condition on where all orbits of a system end up. Orbits start
// in the state space at time 0. Within it, the system's States are bound.
//
// A field From restricts the starts, and is the empty And for all of them. A
// field Of holds a quantity at each phase of the forcing.
type Global interface {
	Cond
	// Model returns the system whose orbits these are.
	Model() *model.System
}

// A Target is a point, cycle or limit set of a system.
type Target struct {
	// System is the model whose orbits are meant. Points may come from another one.
	System *model.System
	// Points are the states at times 0, 1, … of one period. They are nil for
	// the limit of an Orbit.
	Points [][]expr.Expr
	// Solution is set if Points are that term's variables, and it solves System.
	Solution *Solution
	Orbit    *Orbit
}

// Attracts says that every orbit tends to Target.
type Attracts struct {
	Text   string
	Target *Target
	From   Cond
}

// AttractsSet says that every orbit tends to some solution in one of the Sets,
// which are the system's own and have different periods.
type AttractsSet struct {
	Text   string
	System *model.System
	Sets   []Set
	From   Cond
}

// Tends says that a quantity tends to Value along every orbit. Value reads no
// state, and may be infinite.
type Tends struct {
	Text   string
	System *model.System
	Of     []expr.Expr
	Value  expr.Expr
	From   Cond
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
	Of     []expr.Expr
	From   Cond
}

// Absorbing says that a condition holds in the limit along every orbit.
type Absorbing struct {
	Text   string
	System *model.System
	// Set holds the condition at each phase of the forcing.
	Set []Cond
}

// Invariant says that a condition, once true along an orbit, stays true. It is
// only ever a known fact: as a goal, it is a [Derived].
type Invariant struct {
	Text   string
	System *model.System
	// Set holds the condition at each phase of the forcing.
	Set []Cond
}

// Everywhere reports whether a From restricts nothing.
func Everywhere(from Cond) bool {
	all, ok := from.(*And)
	return ok && len(all.Parts) == 0
}

// Starts returns the condition that restricts where the orbits of c start.
func Starts(c Global) Cond {
	switch c := c.(type) {
	case *Attracts:
		return c.From
	case *AttractsSet:
		return c.From
	case *Tends:
		return c.From
	case *Persistent:
		return c.From
	}
	return everywhere
}

var everywhere = &And{}

// HasClosedEdge reports whether c may hold at a state with no room around it.
func HasClosedEdge(c Cond) bool {
	switch c := c.(type) {
	case *Compare:
		return !c.Relation.Strict()
	case *And, *Or:
		return slices.ContainsFunc(Parts(c), HasClosedEdge)
	}
	return true
}

// Reads returns the variables that fix the target and its system.
func (t *Target) Reads() []expr.Expr {
	if t.Orbit != nil {
		return t.Orbit.Reads()
	}
	return free(nil, t.System.Params(), slices.Concat(t.Points...))
}

// readsOf returns the free variables of a global condition that holds the expressions.
func readsOf(c Global, exprs ...[]expr.Expr) []expr.Expr {
	return free(c.Model().States, c.Model().Params(), slices.Concat(exprs...))
}

func (c *Attracts) Reads() []expr.Expr    { return readsOf(c, c.Target.Reads(), c.From.Reads()) }
func (c *AttractsSet) Reads() []expr.Expr { return readsOf(c, c.From.Reads()) }
func (c *Tends) Reads() []expr.Expr       { return readsOf(c, c.Of, []expr.Expr{c.Value}, c.From.Reads()) }
func (c *Bounded) Reads() []expr.Expr     { return readsOf(c) }
func (c *Persistent) Reads() []expr.Expr  { return readsOf(c, c.Of, c.From.Reads()) }
func (c *Absorbing) Reads() []expr.Expr   { return readsOf(c, ReadBy(c.Set...)) }

func (c *Attracts) Model() *model.System    { return c.Target.System }
func (c *AttractsSet) Model() *model.System { return c.System }
func (c *Tends) Model() *model.System       { return c.System }
func (c *Bounded) Model() *model.System     { return c.System }
func (c *Persistent) Model() *model.System  { return c.System }
func (c *Absorbing) Model() *model.System   { return c.System }

func (c *Attracts) Wording() string    { return c.Text }
func (c *AttractsSet) Wording() string { return c.Text }
func (c *Tends) Wording() string       { return c.Text }
func (c *Bounded) Wording() string     { return c.Text }
func (c *Persistent) Wording() string  { return c.Text }
func (c *Absorbing) Wording() string   { return c.Text }

func (c *Invariant) Reads() []expr.Expr   { return readsOf(c, ReadBy(c.Set...)) }
func (c *Invariant) Model() *model.System { return c.System }
func (c *Invariant) Wording() string      { return c.Text }
