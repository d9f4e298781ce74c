package ratfunc

import (
	"context"

	"github.com/verdict/verdict/expr"
)

// limitWork is ample for any function typed by hand, and takes milliseconds.
const limitWork = 500_000

// Limit returns the limit of e as z → ∞, which may be infinite, if e is a
// rational function of z alone.
func Limit(e, z expr.Expr) (limit expr.Expr, ok bool) {
	r := NewRing()
	r.Try(context.Background(), limitWork, func() {
		r.From(z)
		c, n := r.Leading(r.From(e), 0)
		switch ok = len(r.symbols) == 1; {
		case !ok:
		case n < 0:
			limit = expr.Int(0)
		case n == 0:
			limit = expr.Rat(c.scale)
		case c.scale.Sign() > 0:
			limit = expr.Inf()
		default:
			limit = expr.Inf().Neg()
		}
	})
	return limit, ok
}
