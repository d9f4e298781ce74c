package expr

// Nodes returns each distinct node under the roots once, operands first. The
// order depends on the roots' structure alone.
func Nodes(roots ...Expr) []Expr {
	var order []Expr
	seen := map[Expr]bool{{}: true}
	var visit func(Expr)
	visit = func(e Expr) {
		if seen[e] {
			return
		}
		seen[e] = true
		a, b := e.Operands()
		visit(a)
		visit(b)
		order = append(order, e)
	}
	for _, root := range roots {
		visit(root)
	}
	return order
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
