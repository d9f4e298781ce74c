package model

import (
	"testing"

	"github.com/verdict/verdict/expr"
)

// A solver that was handed to another system would give that one's verdicts.
func TestMemoTellsSystemsApart(t *testing.T) {
	x, a := expr.Var("x"), expr.Var("a")
	system := func(space Range, steps ...expr.Expr) *System {
		s := &System{States: []expr.Expr{x}, Named: 1, Space: []Range{space}}
		for _, step := range steps {
			s.Steps = append(s.Steps, []expr.Expr{step})
		}
		return s
	}
	closed, open := Range{Lo: expr.Int(0), Hi: expr.Int(1)}, Range{Lo: expr.Int(0), Hi: expr.Int(1), LoOpen: true}
	var memo Memo[int, int]
	built := 0
	for range 2 {
		for want, c := range []struct {
			system  *System
			further []expr.Expr
			key     int
		}{
			{system(closed, a.Mul(x)), nil, 1},
			{system(closed, a.Mul(x)), nil, 2},
			{system(open, a.Mul(x)), nil, 1},
			{system(Reals(), a.Mul(x)), nil, 1},
			{system(closed, a.Add(x)), nil, 1},
			{system(closed, a.Mul(x), a), nil, 1},
			{system(closed, a.Mul(x)), []expr.Expr{a}, 1},
		} {
			if got := memo.Get(c.system, c.further, c.key, func() int { built++; return built - 1 }); got != want {
				t.Errorf("case %d got the value of case %d", want, got)
			}
		}
	}
}
