package expr

import "slices"

// A Requirement is what an operation needs of some expression, to be defined.
type Requirement uint8

// The requirements.
const (
	Nothing Requirement = iota
	NonZero
	NonNegative
	Positive
	// PowerBase is that of a base whose exponent is not a constant: see [Expr.Pow].
	PowerBase
)

// Domain says where e is defined, given that its operands are: wherever the
// expression returned meets the requirement.
func (e Expr) Domain() (Expr, Requirement) {
	a, b := e.Operands()
	return domain(e.Op(), a, b)
}

func domain(op Op, a, b Expr) (Expr, Requirement) {
	if ops[op].domain == nil {
		return Expr{}, Nothing
	}
	return ops[op].domain(a, b)
}

func operandIs(r Requirement) func(a, _ Expr) (Expr, Requirement) {
	return func(a, _ Expr) (Expr, Requirement) { return a, r }
}

func withinOne(a, _ Expr) (Expr, Requirement) { return one.Sub(a).Mul(one.Add(a)), NonNegative }

func divisorDomain(_, b Expr) (Expr, Requirement) {
	if b.Op() == OpPi || b.Op() == OpConst && b != zero {
		return Expr{}, Nothing
	}
	return b, NonZero
}

func powerDomain(a, b Expr) (Expr, Requirement) {
	switch c := b.Rat(); {
	case c == nil:
		return a, PowerBase
	case c.IsInt() && c.Sign() >= 0:
		return Expr{}, Nothing
	case c.IsInt():
		return a, NonZero
	case c.Sign() > 0:
		return a, NonNegative
	}
	return a, Positive
}

// Jumps returns the nodes under the roots that may jump as the given variables
// move. If there are none, the roots are continuous in those variables wherever
// they are defined. A power is listed if its exponent moves, since it jumps at 0^0.
func Jumps(variables []Expr, roots ...Expr) []Expr {
	moves := moving(variables, roots)
	// The halves of an If are left to it, unless they also stand alone.
	alone := map[Expr]bool{}
	nodes := Nodes(roots...)
	for _, e := range nodes {
		if a, b := e.Operands(); e.Op() != OpIf {
			alone[a], alone[b] = true, true
		}
	}
	return slices.DeleteFunc(nodes, func(e Expr) bool {
		cause := e
		if margin, _, _, ok := e.Choice(); ok {
			cause = margin
		} else if e.Op() == OpPow {
			_, cause = e.Operands()
		}
		return e.Op().Continuous() || !moves[cause] || !alone[e] && !slices.Contains(roots, e)
	})
}

// moving returns the set of nodes under the roots that read one of the variables.
func moving(variables, roots []Expr) map[Expr]bool {
	moves := map[Expr]bool{}
	for _, v := range variables {
		moves[v] = true
	}
	for _, e := range Nodes(roots...) {
		if a, b := e.Operands(); moves[a] || moves[b] {
			moves[e] = true
		}
	}
	return moves
}

// Definition returns e by its definition in other operations, if its operation
// has one. The result has the same value and the same domain.
func (e Expr) Definition() (Expr, bool) {
	define := ops[e.Op()].definition
	if define == nil {
		return e, false
	}
	return define(e.Operands()), true
}
