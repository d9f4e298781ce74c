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
	Lemmas   []Lemma
}

// A Lemma is another claim of the file, read with this instance's settings and
// variables. It is proved again on this instance's region, so that no slip in
// matching the two claims can give a wrong proof.
type Lemma struct {
	ID string
	// Needs are its assumptions, which must follow from the instance's.
	Needs, Shows []Statement
	Hints        Hints
	// Obstacle, if it is not "", says why it cannot be read here.
	Obstacle string
}

// A Quantity is a formula in a system's States, at each phase of the forcing.
type Quantity struct {
	Text   string
	System *model.System
	Of     []expr.Expr
}
