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
