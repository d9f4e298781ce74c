package tape

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/verdict/verdict/expr"
)

var allOperations = append([]expr.Op{expr.OpAdd, expr.OpSub, expr.OpMul, expr.OpDiv, expr.OpPow, expr.OpNeg}, expr.Functions()...)

// A source makes seeded random expressions and values.
type source struct{ *rand.Rand }

func newSource(seed int) source { return source{rand.New(rand.NewPCG(uint64(seed), 0))} }

func variables(prefix string, n int) []expr.Expr {
	vars := make([]expr.Expr, n)
	for i := range vars {
		vars[i] = expr.Var(fmt.Sprint(prefix, i))
	}
	return vars
}

// graph returns the leaves and then size nodes, each made of earlier ones.
func (s source) graph(leaves []expr.Expr, size int) []expr.Expr {
	nodes := append([]expr.Expr{}, leaves...)
	operand := func() expr.Expr {
		if s.IntN(6) == 0 {
			return s.constant()
		}
		return nodes[s.IntN(len(nodes))]
	}
	for range size {
		op := expr.OpAdd + expr.Op(s.IntN(4))
		if s.IntN(2) == 0 {
			op = allOperations[s.IntN(len(allOperations))]
		}
		switch {
		case s.IntN(20) == 0:
			c, _ := expr.Compare(operand(), []string{"<", "<=", "=="}[s.IntN(3)], operand())
			nodes = append(nodes, expr.If(c, operand(), operand()))
		case op.Arity() == 1:
			nodes = append(nodes, expr.Apply(op, operand()))
		case op == expr.OpPow && s.IntN(2) == 0:
			nodes = append(nodes, operand().Pow(expr.Int(int64(s.IntN(13)-5))))
		default:
			nodes = append(nodes, expr.Apply(op, operand(), operand()))
		}
	}
	return nodes
}

func (s source) pick(nodes []expr.Expr, n int) []expr.Expr {
	picked := make([]expr.Expr, n)
	for i := range picked {
		picked[i] = nodes[s.IntN(len(nodes))]
	}
	return picked
}

func (s source) constant() expr.Expr {
	if s.IntN(10) == 0 {
		return expr.Pi()
	}
	return expr.Rat(big.NewRat(int64(s.IntN(21)-10), int64(1+s.IntN(10))))
}

// edges are the finite values at which operations change their behaviour.
var edges = []float64{
	0, 1, 2, 3, 0.5, 1 - 0x1p-53, 1 + 0x1p-52, math.Sqrt2, math.Sqrt2 / 2, math.Pi / 2, math.Pi,
	5e-324, 1e-310, 0x1p-1022, 0x1p-1022 + 5e-324, 0x1p-1021, 0x1p-511, 0x1p-511 * (1 - 0x1p-53), 1e-200, 1e-17,
	708, 708.39, 708.4, 709.7, 709.79, 710, 745, 1 << 52, 1<<53 - 1, 1 << 53, 1e200, 0x1p1023, math.MaxFloat64,
}

// finite returns mostly moderate numbers, and some of every other size.
func (s source) finite() float64 {
	sign := float64(1 - 2*(s.IntN(4)/3))
	switch s.IntN(10) {
	case 0:
		return sign * edges[s.IntN(len(edges))]
	case 1:
		return sign * math.Ldexp(1+s.Float64(), s.IntN(2097)-1074)
	case 2:
		return sign * math.Ldexp(1+s.Float64(), s.IntN(40)-30)
	}
	return sign * 3 * s.Float64()
}

func (s source) float() float64 {
	if s.IntN(50) == 0 {
		return []float64{math.Inf(1), math.Inf(-1), math.NaN()}[s.IntN(3)]
	}
	return s.finite()
}

func columns(count, n int, value func() float64) [][]float64 {
	c := make([][]float64, count)
	for i := range c {
		c[i] = make([]float64, n)
		for lane := range n {
			c[i][lane] = value()
		}
	}
	return c
}

func row(columns [][]float64, lane int) []float64 {
	r := make([]float64, len(columns))
	for i, column := range columns {
		r[i] = column[lane]
	}
	return r
}
