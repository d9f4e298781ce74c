package claim

import (
	"cmp"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/jury"
)

// A Placement is a condition on how many eigenvalues lie inside, on and outside
// the unit circle. It may ask only which of the three counts are zero.
type Placement struct {
	// Noun is what a proof calls it.
	Noun  string
	Holds func(jury.Count) bool
}

// The two placements that Jury's test decides directly.
var (
	Stable   = &Placement{"stability", func(c jury.Count) bool { return c.On == 0 && c.Outside == 0 }}
	Unstable = &Placement{"instability", func(c jury.Count) bool { return c.Outside > 0 }}
)

// Hyperbolic says that no eigenvalue is on the circle.
var Hyperbolic = &Placement{"hyperbolicity", func(c jury.Count) bool { return c.On == 0 }}

// Placements maps the terms of the language to their meanings. A row here is all
// that a new one needs.
var Placements = map[string]*Placement{
	"stable":     Stable,
	"unstable":   Unstable,
	"sink":       Stable,
	"source":     {"being a source", func(c jury.Count) bool { return c.Inside == 0 && c.On == 0 }},
	"saddle":     {"being a saddle", func(c jury.Count) bool { return c.Inside > 0 && c.On == 0 && c.Outside > 0 }},
	"hyperbolic": Hyperbolic,
}

// Spectrum says where a matrix's eigenvalues lie. It is undefined where any entry is.
type Spectrum struct {
	Text   string
	Is     *Placement
	Matrix model.Matrix
	// Of is the solution whose monodromy Matrix is, or nil for a plain matrix.
	Of *Target
}

// Reads includes the solution's variables, as the solution must exist even
// where the matrix does not depend on it.
func (c *Spectrum) Reads() []expr.Expr {
	if c.Of == nil {
		return expr.Variables(c.Matrix.Entries()...)
	}
	return free(nil, c.Matrix.Entries(), c.Of.Reads())
}

func (c *Spectrum) Wording() string { return cmp.Or(c.Text, c.Is.Noun) }
