package claim

import (
	"fmt"
	"slices"

	"github.com/verdict/verdict/expr"
)

// A Cond is a condition. At each point it is true, false or undefined.
type Cond interface {
	// Reads returns the condition's free variables.
	Reads() []expr.Expr
	// Wording returns the user's words for it, or "" if it has none of its own.
	Wording() string
}

// Negation returns the opposite of c.
func Negation(c Cond) Cond {
	if not, ok := c.(*Not); ok {
		return not.Cond
	}
	if c.Wording() == "" {
		return &Not{Cond: c}
	}
	return &Not{Text: "not (" + c.Wording() + ")", Cond: c}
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

// Holds reports whether the relation is true of sides whose difference has the sign.
func (r Relation) Holds(sign int) bool {
	return [...]bool{Less: sign < 0, LessEq: sign <= 0, Greater: sign > 0, GreaterEq: sign >= 0, Equal: sign == 0}[r]
}

// Mirror returns the relation that holds with the sides exchanged.
func (r Relation) Mirror() Relation { return [...]Relation{Greater, GreaterEq, Less, LessEq, Equal}[r] }

// Compare relates two numbers, either of which may be infinite.
type Compare struct {
	Text        string
	Relation    Relation
	Left, Right expr.Expr
}

// Sides returns the side that is the lesser where an inequality holds, and then the greater.
func (c *Compare) Sides() (low, high expr.Expr) {
	if c.Relation == Less || c.Relation == LessEq {
		return c.Left, c.Right
	}
	return c.Right, c.Left
}

// Gap returns the difference of the sides that is positive where an inequality holds.
func (c *Compare) Gap() expr.Expr {
	low, high := c.Sides()
	return high.Sub(low)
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

// Forall says that Body holds for all values of the bound variables. Its
// negation says that some value exists.
type Forall struct {
	Text string
	Over []Variable
	// Terms are those in Body that depend on the bound variables.
	Terms []Term
	Body  Cond
}

// Provided is Body where Needs is true, and undefined elsewhere.
type Provided struct {
	Needs, Body Cond
	// Otherwise tells a reader what is wrong where Needs is not true.
	Otherwise string
}

// Derived is a term of the language that is defined by other conditions.
type Derived struct {
	Text  string
	Means Cond
	// Criteria, if there are any, are what the prover tries in place of Means. Each implies it.
	Criteria []Cond
	// Exclusive says that they are for different cases, so that the first is no more natural than the others.
	Exclusive bool
	// Implies holds what follows from it for all orbits, for later proofs to use.
	Implies []Global
}

// Unknown stands for a part of a definition that no method settles. It is never
// taken to be true, false or undefined.
type Unknown struct{ Why string }

// Parts returns the conditions that c is made of without binding a variable.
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
	case *Provided:
		return []Cond{c.Needs, c.Body}
	case *Derived:
		return []Cond{c.Means}
	}
	return nil
}

// MapParts returns c with f applied to each of its [Parts].
func MapParts(c Cond, f func(Cond) Cond) Cond {
	parts := slices.Clone(Parts(c))
	for i, part := range parts {
		parts[i] = f(part)
	}
	if slices.Equal(parts, Parts(c)) {
		return c
	}
	switch c := c.(type) {
	case *And:
		return &And{parts}
	case *Or:
		return &Or{parts}
	case *Not:
		return &Not{c.Text, parts[0]}
	case *Iff:
		return &Iff{parts[0], parts[1]}
	case *Provided:
		return &Provided{parts[0], parts[1], c.Otherwise}
	case *Derived:
		return &Derived{c.Text, parts[0], c.Criteria, c.Exclusive, c.Implies}
	}
	panic(fmt.Sprintf("claim: %T has parts, but cannot be rebuilt from them", c))
}

// ReadBy returns the free variables of some conditions.
func ReadBy(conds ...Cond) []expr.Expr {
	var vars []expr.Expr
	for _, c := range conds {
		vars = append(vars, c.Reads()...)
	}
	return expr.Variables(vars...)
}

func (c *Compare) Reads() []expr.Expr  { return expr.Variables(c.Left, c.Right) }
func (c *Approx) Reads() []expr.Expr   { return expr.Variables(c.Value, c.Target) }
func (c *And) Reads() []expr.Expr      { return ReadBy(c.Parts...) }
func (c *Or) Reads() []expr.Expr       { return ReadBy(c.Parts...) }
func (c *Not) Reads() []expr.Expr      { return c.Cond.Reads() }
func (c *Iff) Reads() []expr.Expr      { return ReadBy(c.A, c.B) }
func (c *Forall) Reads() []expr.Expr   { return outside(Symbols(c.Over), c.Terms, c.Body.Reads()) }
func (c *Provided) Reads() []expr.Expr { return ReadBy(c.Body, c.Needs) }
func (c *Derived) Reads() []expr.Expr  { return c.Means.Reads() }
func (c *Unknown) Reads() []expr.Expr  { return nil }

func (c *Compare) Wording() string  { return c.Text }
func (c *Approx) Wording() string   { return c.Text }
func (c *And) Wording() string      { return "" }
func (c *Or) Wording() string       { return "" }
func (c *Not) Wording() string      { return c.Text }
func (c *Iff) Wording() string      { return "" }
func (c *Forall) Wording() string   { return c.Text }
func (c *Provided) Wording() string { return c.Body.Wording() }
func (c *Derived) Wording() string  { return c.Text }
func (c *Unknown) Wording() string  { return "" }

// Symbols returns the variables' symbols.
func Symbols(vars []Variable) []expr.Expr {
	symbols := make([]expr.Expr, len(vars))
	for i, v := range vars {
		symbols[i] = v.Symbol
	}
	return symbols
}
