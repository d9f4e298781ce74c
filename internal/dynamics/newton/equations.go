package newton

import (
	"math"
	"math/big"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
)

// maxUnknowns is the size past which a long cycle has unknowns at only some of
// its times, since elimination takes cubic time.
const maxUnknowns = 48

// tag keeps this package's variables apart from a model's.
const tag = -1 << 20

var zero, one = expr.Int(0), expr.Int(1)

// equations says that the system returns to a state after span steps, as the
// fixed-point problem unknowns = image.
type equations struct {
	params   []expr.Expr
	unknowns []expr.Expr
	image    []expr.Expr
	residual []expr.Expr // image − unknowns
	// state gives, for each unknown, the state that it is a value of, and slot
	// its place in points.
	state, slot []int
	// points holds the states at each time, at t*Dim+state.
	points []expr.Expr
	// lap is the unknowns after following the orbit from time 0 once round.
	lap []expr.Expr
}

func newEquations(sys *model.System, span int) *equations {
	dim := sys.Dim()
	stride := min(span, (span*dim+maxUnknowns-1)/maxUnknowns)
	all := variables("x", span*dim)
	var slots []int
	for t := 0; t < span; t += stride {
		for i := range dim {
			slots = append(slots, t*dim+i)
		}
	}
	// A component that the map always sets to 0, as it does newborns out of
	// season, is no unknown. Others may then vanish in turn.
	for {
		e := shoot(sys, all, slots, stride)
		slots = slots[:0:0]
		for k, slot := range e.slot {
			if vanishes(e.image[k]) {
				all[slot] = zero
			} else {
				slots = append(slots, slot)
			}
		}
		if len(slots) == len(e.slot) {
			return e
		}
	}
}

// shoot returns the equations whose unknowns are the given slots of x.
func shoot(sys *model.System, x []expr.Expr, slots []int, stride int) *equations {
	dim := sys.Dim()
	span := len(x) / dim
	e := &equations{params: sys.Params(), slot: slots}
	images := make([][]expr.Expr, span)
	var now []expr.Expr
	for t := range span {
		if t%stride == 0 {
			now = x[t*dim:][:dim]
		}
		e.points = append(e.points, now...)
		now = sys.Step(t, now)
		images[(t+1)%span] = now
	}
	path := sys.Path(x[:dim], span)
	path[0] = path[span]
	for _, slot := range slots {
		t, i := slot/dim, slot%dim
		e.unknowns, e.state = append(e.unknowns, x[slot]), append(e.state, i)
		e.image, e.lap = append(e.image, images[t][i]), append(e.lap, path[t][i])
		e.residual = append(e.residual, difference(images[t][i], x[slot]))
	}
	return e
}

// vanishes recognises expressions that are 0 wherever they are defined.
func vanishes(e expr.Expr) bool {
	isZero := map[expr.Expr]bool{zero: true}
	for _, node := range expr.Nodes(e) {
		a, b := node.Operands()
		switch node.Op() {
		case expr.OpAdd, expr.OpSub, expr.OpMin, expr.OpMax:
			isZero[node] = isZero[a] && isZero[b]
		case expr.OpMul:
			isZero[node] = isZero[a] || isZero[b]
		case expr.OpDiv, expr.OpNeg, expr.OpAbs:
			isZero[node] = isZero[a]
		}
	}
	return isZero[e]
}

// difference returns f − x. It cancels x where that is a term of f, so that
// rounding does not make a root of x + 1 = x.
func difference(f, x expr.Expr) expr.Expr {
	// Shared terms make a sum exponentially long as a tree, hence the depth.
	const maxDepth = 8
	var without func(f expr.Expr, depth int) (expr.Expr, bool)
	without = func(f expr.Expr, depth int) (expr.Expr, bool) {
		if f == x {
			return zero, true
		}
		if op := f.Op(); depth < maxDepth && (op == expr.OpAdd || op == expr.OpSub) {
			a, b := f.Operands()
			if rest, ok := without(a, depth+1); ok {
				return expr.Apply(op, rest, b), true
			}
			if rest, ok := without(b, depth+1); ok && op == expr.OpAdd {
				return a.Add(rest), true
			}
		}
		return f, false
	}
	if rest, ok := without(f, 0); ok {
		return rest
	}
	return f.Sub(x)
}

func (e *equations) inputs() []expr.Expr { return slices.Concat(e.params, e.unknowns) }

// nudged returns, for each unknown, an expression that is 1 where it is 0 and
// 0 elsewhere, and the substitution that moves the zeros by nudge.
func (e *equations) nudged() ([]expr.Expr, map[expr.Expr]expr.Expr) {
	isZero, with := make([]expr.Expr, len(e.unknowns)), map[expr.Expr]expr.Expr{}
	for i, x := range e.unknowns {
		isZero[i] = greater(one.Sub(x.Abs().Mul(number(math.MaxFloat64))), zero)
		with[x] = x.Add(isZero[i].Mul(number(nudge)))
	}
	return isZero, with
}

func variables(name string, n int) []expr.Expr {
	vars := make([]expr.Expr, n)
	for i := range vars {
		vars[i] = expr.Tagged(name, tag-i)
	}
	return vars
}

func number(x float64) expr.Expr { return expr.Rat(new(big.Rat).SetFloat64(x)) }

func greater(a, b expr.Expr) expr.Expr { return expr.Apply(expr.OpMax, a, b) }

func lesser(a, b expr.Expr) expr.Expr { return expr.Apply(expr.OpMin, a, b) }

// times drops a product with a zero factor, which keeps matrices sparse.
func times(a, b expr.Expr) expr.Expr { return model.Symbols{}.Mul(a, b) }

// largest returns the greatest magnitude among the values.
func largest(values []expr.Expr) expr.Expr {
	most := values[0].Abs()
	for _, v := range values[1:] {
		most = greater(most, v.Abs())
	}
	return most
}

func least(values []expr.Expr) expr.Expr {
	result := values[0]
	for _, v := range values[1:] {
		result = lesser(result, v)
	}
	return result
}
