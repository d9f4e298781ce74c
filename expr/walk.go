package expr

import "slices"

// Nodes returns each distinct node under the roots once, operands first. The
// order depends on the roots' structure alone.
func Nodes(roots ...Expr) []Expr {
	w := walk{order: make([]Expr, 0, 16)}
	for _, root := range roots {
		w.visit(root)
	}
	return w.order
}

// maxScanned is the most nodes that are quicker to scan than to keep in a map. Most graphs have fewer.
const maxScanned = 96

type walk struct {
	order []Expr
	// seen holds the nodes in order beyond the first maxScanned.
	seen map[Expr]struct{}
}

func (w *walk) visit(e Expr) {
	if e == (Expr{}) || slices.Contains(w.order[:min(len(w.order), maxScanned)], e) {
		return
	}
	if _, ok := w.seen[e]; ok {
		return
	}
	a, b := e.Operands()
	w.visit(a)
	w.visit(b)
	if len(w.order) == maxScanned {
		w.seen = make(map[Expr]struct{}, 2*maxScanned)
	}
	if w.order = append(w.order, e); w.seen != nil {
		w.seen[e] = struct{}{}
	}
}

// Variables returns the variables under the roots, in order of first appearance.
func Variables(roots ...Expr) []Expr {
	var vars []Expr
	for _, e := range Nodes(roots...) {
		if e.Op() == OpVar {
			vars = append(vars, e)
		}
	}
	return vars
}

// Substitute replaces, all at once, each node that is a key of with by its value.
func Substitute(with map[Expr]Expr, roots ...Expr) []Expr {
	return rewrite(roots, func(e, a, b Expr) Expr {
		if r, ok := with[e]; ok {
			return r
		}
		if oldA, oldB := e.Operands(); a == oldA && b == oldB {
			return e
		}
		return build(e.Op(), a, b)
	})
}

// Substitute is [Substitute] for a single expression.
func (e Expr) Substitute(with map[Expr]Expr) Expr { return Substitute(with, e)[0] }

// rewrite maps each node through f, which also gets the images of its operands.
func rewrite(roots []Expr, f func(e, a, b Expr) Expr) []Expr {
	image := map[Expr]Expr{}
	for _, e := range Nodes(roots...) {
		a, b := e.Operands()
		image[e] = f(e, image[a], image[b])
	}
	out := make([]Expr, len(roots))
	for i, root := range roots {
		out[i] = image[root]
	}
	return out
}
