package report

import (
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/command/conditions"
)

// crossingWords introduces each kind of boundary, and the coefficient on it.
var crossingWords = map[conditions.Crossing]struct{ lead, coefficient string }{
	conditions.Unit: {lead: "A multiplier is 1, as at a fold, transcritical or pitchfork point, where"},
	conditions.Flip: {
		"A multiplier is -1, as at a flip, where",
		"The flip is supercritical where its coefficient is positive:",
	},
	conditions.NeimarkSacker: {
		"Two multipliers have the product 1, as at a Neimark-Sacker point, where",
		"The bifurcation is supercritical where its coefficient is negative:",
	},
}

func writeBoundary(w mathWriter, b conditions.Boundary) {
	words := crossingWords[b.Kind]
	write := func(text, label string, name, value expr.Expr) {
		if value != (expr.Expr{}) {
			w.text(text)
			w.equations([]equation{{name: name, value: value, label: string(b.Kind) + " " + label}})
		}
	}
	if b.Solved != (conditions.Definition{}) {
		write(words.lead, b.Solved.Name.String(), b.Solved.Name, b.Solved.Value)
	} else {
		write(words.lead, "zero", expr.Int(0), b.Zero)
	}
	write("They are on the circle if their sum is between -2 and 2, and strongly resonant if it is 0 or -1:",
		"sum", expr.Var("sum"), b.Sum)
	write(words.coefficient, "coefficient", expr.Var("normalform"), b.Coefficient)
}

type boundaryJSON struct {
	Kind        conditions.Crossing `json:"kind"`
	Zero        string              `json:"zero"`
	At          jsonObject[string]  `json:"at,omitempty"`
	Sum         string              `json:"sum,omitempty"`
	Coefficient string              `json:"coefficient,omitempty"`
}

func newBoundaryJSON(b conditions.Boundary) boundaryJSON {
	out := boundaryJSON{Kind: b.Kind, Zero: b.Zero.String()}
	if b.Solved != (conditions.Definition{}) {
		out.At.add(b.Solved.Name.String(), b.Solved.Value.String())
	}
	if b.Sum != (expr.Expr{}) {
		out.Sum = b.Sum.String()
	}
	if b.Coefficient != (expr.Expr{}) {
		out.Coefficient = b.Coefficient.String()
	}
	return out
}
