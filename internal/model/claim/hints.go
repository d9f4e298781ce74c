package claim

import (
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
)

// Hints are a claim's "by" lines. They help the prover, and never change what is claimed.
type Hints struct {
	// Coordinates holds one list for each "by coordinates" line. Whether a list
	// determines the state is for the prover to show.
	Coordinates [][]Quantity
	// Lyapunov holds quantities that are said never to rise along orbits.
	Lyapunov []Quantity
}

// A Quantity is a formula in a system's States, at each phase of the forcing.
type Quantity struct {
	Text   string
	System *model.System
	Of     []expr.Expr
}
