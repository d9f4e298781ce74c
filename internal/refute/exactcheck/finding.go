package exactcheck

import (
	"strings"

	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/refute/secondopinion"
)

// A Basis lists what an outcome rests on besides exact and interval arithmetic.
type Basis uint16

const (
	Simulation  Basis = 1 << iota // finite orbits
	Sampling                      // a sampled forall, sup or limit
	Statistics                    // a confidence interval
	Uncertified                   // a solution that Krawczyk's test did not confirm
	Rounding                      // an equation that holds as far as can be told
	Counting                      // a count that a fuller search could raise
	Uniqueness                    // "the" solution having no other beside it
	CycleStart                    // a choice between two points of a cycle that could not be ordered
	OpenPart                      // another part of the condition, which was not settled
	Listing                       // the solutions found being all that there are

	// reversible is what a failure may not rest on, as more work could reverse it.
	reversible = Sampling | Uncertified | Rounding | Counting
)

// Certifies reports whether a failure with this basis is certain. A failure at
// one solution stands whatever other solutions there are.
func (b Basis) Certifies() bool { return b&^Listing == 0 }

func (b Basis) String() string {
	var parts []string
	for i, text := range [...]string{
		"simulated orbits", "a sampled forall, exists, sup or limit", "a 99.9% confidence interval",
		"a solution that could not be certified", "an equation that holds to rounding", "a search for solutions",
		"a search that found no second solution", "the order of two points of a cycle that are too close to tell apart",
		"a part of the condition that could not be settled",
	} {
		if b&(1<<i) != 0 {
			parts = append(parts, text)
		}
	}
	return strings.Join(parts, " and ")
}

// A Finding is the outcome at a point, with its evidence.
type Finding struct {
	Status claim.Status
	Margin float64
	Basis  Basis
	// SeemsToFail says that a show came out false, whatever that rests on.
	SeemsToFail bool
	// Why is the cause of Unsettled.
	Why string
	// Show is the conclusion that fails or is undefined, and Details say how.
	Show    claim.Statement
	Details []string
	// Solved says that Krawczyk's test took part, and Steps are the proofs that did.
	Solved bool
	Steps  []proof.Step
	// Figures are the values computed on the way, for a second opinion.
	Figures []secondopinion.Figure
}
