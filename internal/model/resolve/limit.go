package resolve

import (
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/text/syntax"
)

// The limits on what a file may ask for. Each is far above real use, and is
// listed in docs/limits.md.
const (
	maxStates = 200  // with the copies that delays add; also the side of a matrix
	maxNames  = 5000 // parameters, states, definitions and choices
	maxDelay  = 100
	maxPeriod = 1000
	maxSteps  = 1_000_000 // the n of x(n)
	// maxExponent bounds an exponent that is written as a number.
	maxExponent = 100_000
	// maxInstances bounds the combinations of one claim's choices and finite ranges.
	maxInstances = 4096
	// maxAssumptions bounds a claim's assumptions, each of which is compiled apart.
	maxAssumptions = 1000
	// maxDepth bounds the nesting of an expression with its definitions put in.
	maxDepth = 5000
	// maxWork bounds the operations in one instance or model once it is expanded,
	// and maxClaimWork those in all the instances of a claim.
	maxWork      = 400_000
	maxClaimWork = 4 * maxWork
)

// writtenOutSteps is the greatest n for which x(n) becomes a formula. Provers
// gain nothing from longer ones, and a loop evaluates them faster.
const writtenOutSteps = 12

// spend charges operations, before they are done.
func (r *run) spend(operations int, at syntax.Node) {
	r.work += operations
	r.shared.work += operations
	if r.work > maxWork {
		panic(at.Where().Errorf("the expanded expression is beyond the limit of %d operations", maxWork).
			Hintf("use fewer nested definitions, steps or derivatives, or a smaller matrix"))
	}
	if r.shared.work > maxClaimWork {
		r.remediable = true
		panic(at.Where().Errorf("over all its choices, this claim is beyond the limit of %d operations", maxClaimWork).
			Hintf("fix some choices with set"))
	}
}

// spendOn charges for passes over the graph of some expressions.
func (r *run) spendOn(passes int, at syntax.Node, roots ...expr.Expr) {
	r.spend(passes*len(expr.Nodes(roots...)), at)
}

// cheap is how many operations on zeros cost as much as one that builds a node.
const cheap = 64

// spendOnProducts charges for multiplying m into a full matrix, some number of times.
func (r *run) spendOnProducts(times int, m model.Matrix, at syntax.Node) {
	n, nonzero := max(len(m), len(m[0])), 0
	for _, entry := range m.Entries() {
		if !entry.IsZero() {
			nonzero++
		}
	}
	r.spend(times*(n*nonzero+n*n*n/cheap), at)
}

// spendOnDeterminants charges for determinants of the size and shape of m.
func (r *run) spendOnDeterminants(count int, m model.Matrix, at syntax.Node) {
	n := len(m)
	r.spend(count*n*n*n/cheap/4, at)
	if _, triangular := m.Triangular(); !triangular {
		r.spendOnProducts(count*(n+3)/4, m, at)
	}
}
