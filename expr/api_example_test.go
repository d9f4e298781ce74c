package expr_test

import (
	"fmt"

	"github.com/verdict/verdict/expr"
)

func ExampleLocate() {
	_, err := expr.Parse("1 + a/2x")
	if m, ok := expr.Locate(err); ok {
		fmt.Printf("column %d: %s; %s\n", m.Column, m.Message, m.Hint)
	}
	// Output: column 8: a/2x is ambiguous; write a/(2*x) or (a/2)*x
}

func ExampleExpr_Eval() {
	f, _ := expr.Parse("r x exp(-x)")
	slope := f.Diff(expr.Var("x"))
	fmt.Println(slope.Eval(map[string]float64{"r": 3, "x": 0}))
	fmt.Println(slope.Eval(map[string]float64{"x": 0}))
	// Output:
	// 3 <nil>
	// NaN r has no value
}
