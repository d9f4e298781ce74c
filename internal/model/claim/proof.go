package claim

import (
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/proof"
)

// An Attempt is the outcome of trying to prove an instance.
type Attempt struct {
	// Proved says that on the whole region the shows are defined and true
	// wherever the assumptions hold. The region may still be empty.
	Proved bool
	// Steps are the proof.
	Steps []proof.Step
	// Tried says why there is no proof: the methods that ran out, and the
	// hypotheses that fail.
	Tried []proof.Miss
	// Suspect, if not nil, gives constant values to the variables, perhaps to
	// bound ones too, at which a show appears to be false or undefined. It is
	// a lead, to be confirmed like any sample.
	Suspect map[expr.Expr]expr.Expr
}
