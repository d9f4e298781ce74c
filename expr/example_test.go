package expr_test

import (
	"fmt"
	"log"

	"github.com/verdict/verdict/expr"
)

// The slope of the Beverton–Holt map at the origin is its growth rate.
func Example() {
	f, err := expr.Parse("r x/(1 + x)")
	if err != nil {
		log.Fatal(err)
	}
	x := expr.Var("x")
	slope := f.Diff(x)
	fmt.Println(slope)
	fmt.Println(slope.Substitute(map[expr.Expr]expr.Expr{x: expr.Int(0)}))
	// Output:
	// (r - r*x/(1 + x))/(1 + x)
	// r
}

func ExampleParse() {
	for _, text := range []string{`\frac{\Phi z}{1 + c_1 x}`, "x² − 2·x", "0.1 + 0.2", "a/2x"} {
		if e, err := expr.Parse(text); err != nil {
			fmt.Println(err)
		} else {
			fmt.Println(e)
		}
	}
	// Output:
	// Phi*z/(1 + c_1*x)
	// x^2 - 2*x
	// 0.3
	// expression: a/2x is ambiguous
	//     a/2x
	//        ^
	//   hint: write a/(2*x) or (a/2)*x
}

func ExampleExpr_LaTeX() {
	e, err := expr.Parse("gamma1*exp(-bhat*x)/(1 + x^2)")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(e.LaTeX())
	// Output: \frac{\gamma_{1} \exp\left(-\hat{b} x\right)}{1 + x^{2}}
}

// Equal subexpressions are one node.
func ExampleNodes() {
	sum := expr.Var("x").Add(expr.Int(1))
	fmt.Println(expr.Nodes(sum.Mul(sum)))
	// Output: [x 1 x + 1 (x + 1)*(x + 1)]
}
