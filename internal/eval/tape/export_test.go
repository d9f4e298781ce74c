package tape

import "github.com/verdict/verdict/expr"

// RandomCase returns variables, expressions in them, and a column of n finite
// values for each variable. It serves the tests that import package exact.
func RandomCase(seed, n int) (vars, roots []expr.Expr, values [][]float64) {
	s := newSource(seed)
	vars = variables("x", 3)
	return vars, s.graph(vars, 20), columns(len(vars), n, s.finite)
}
