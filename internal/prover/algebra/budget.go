package algebra

import (
	"context"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
)

// Work is counted in operations on one term of a polynomial.
const (
	// regionWork is shared by all that is asked of a region and its sub-regions.
	regionWork = 30_000_000
	// goalWork is the most for one inequality, and quickWork for one that is
	// only a candidate.
	goalWork  = 4_000_000
	quickWork = 300_000
	// estimateWork is the most for the sign of one sum inside an expression.
	estimateWork = 20_000
	// nodeWork is the cost of building one node of an expression, intervalWork
	// that of enclosing its value, and preciseWork that of doing so closely.
	nodeWork     = 30
	intervalWork = 3
	preciseWork  = 150
)

// A budget is the work that is left, with the rings that it is spent in.
type budget struct {
	ctx context.Context
	// floor is the part of left that the current task may not touch.
	left, floor int
	// whole keeps each exp and log in one piece, and split takes them apart.
	whole, split *ratfunc.Ring
	// renamed maps each variable made up here to the one that it stands for.
	renamed map[expr.Expr]expr.Expr
}

func (b *budget) available() int {
	if b.ctx.Err() != nil {
		return 0
	}
	return max(b.left-b.floor, 0)
}

// spend charges work, and reports whether any is left.
func (b *budget) spend(work int) bool {
	b.left -= work
	return b.available() > 0
}

// limit caps the work until the function that it returns is called.
func (b *budget) limit(work int) (restore func()) {
	floor := b.floor
	b.floor = max(floor, b.left-work)
	return func() { b.floor = floor }
}

// withWork runs a method with at most the given work.
func (b *budget) withWork(work int, method func() outcome) outcome {
	defer b.limit(work)()
	return method()
}

// inRing runs f with at most the given work, and reports whether it finished.
// It may run f twice. What belongs to the ring may be read after f, but not computed with.
func (b *budget) inRing(split bool, work int, f func(*ratfunc.Ring)) bool {
	slot := &b.whole
	if split {
		slot = &b.split
	}
	for {
		fresh := *slot == nil || (*slot).Crowded()
		if fresh {
			*slot = ratfunc.NewRing()
			(*slot).SplitExponents = split
		}
		r := *slot
		before := r.Spent()
		finished := r.Try(b.ctx, min(work, b.available()), func() { f(r) })
		b.left -= r.Spent() - before
		// Symbols from earlier problems may have taken the room that this one needs.
		if finished || fresh || len(r.Symbols()) < ratfunc.MaxSymbols {
			return finished
		}
	}
}

// Negative tags are kept for the variables that are made up here.
const firstTag = -1 << 30

// Rename returns a variable that prints as v and occurs nowhere yet.
func (b *budget) Rename(v expr.Expr) expr.Expr {
	fresh := expr.Tagged(v.Name(), firstTag-len(b.renamed))
	b.renamed[fresh] = v
	return fresh
}

// substitute is expr.Substitute, charged.
func (b *budget) substitute(with map[expr.Expr]expr.Expr, roots ...expr.Expr) []expr.Expr {
	if len(with) == 0 {
		return roots
	}
	b.spend(nodeWork * len(expr.Nodes(roots...)))
	return expr.Substitute(with, roots...)
}
