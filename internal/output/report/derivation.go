package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/command/conditions"
)

// A Derivation is the report of the conditions command.
type Derivation conditions.Result

func (d Derivation) write(w mathWriter) {
	if len(d.Steps) > 0 {
		d.writeModel(w)
	}
	if d.General.Matrix.Entries != nil {
		d.writeJacobian(w)
	}
	if d.NetRep != nil {
		d.writeNetRep(w)
	}
	for i, e := range d.Equilibria {
		if slices.ContainsFunc(e.Point, func(x conditions.Definition) bool { return !x.Value.IsZero() }) {
			w.heading(2, fmt.Sprint("At equilibrium ", i+1))
			w.equations(definitions(e.Point))
			w.text("Where that is in the state space, the Jacobian is")
		} else {
			w.heading(2, "At the origin")
		}
		writeSpectrum(w, equation{name: d.JacobianName}, e.Spectrum)
	}
	if len(d.Steps) > 0 {
		w.text("There may be other equilibria, which verdict analyze finds for given parameter values.")
	}
	for _, what := range d.Omitted {
		w.text("Left out: " + what + ".")
	}
}

func (d Derivation) writeModel(w mathWriter) {
	w.heading(2, "Model")
	for phase, step := range d.Steps {
		if len(d.Steps) > 1 {
			w.text(fmt.Sprintf("When t mod %d is %d:", len(d.Steps), phase))
		}
		updates := make([]equation, len(step))
		for i, e := range step {
			updates[i] = equation{name: d.States[i], brackets: "(t+1)", value: e}
		}
		w.equations(updates)
	}
	var parts []equation
	for _, f := range d.Functions {
		parts = append(parts, equation{name: f.Symbol, argument: f.Param, value: f.Body})
	}
	if parts = append(parts, definitions(d.Arguments)...); len(parts) > 0 {
		w.text("where")
		w.equations(parts)
	}
}

func (d Derivation) writeJacobian(w mathWriter) {
	w.heading(2, "Jacobian")
	if len(d.States) > 1 {
		w.names("Rows and columns are in the order", d.States)
	}
	for t, m := range d.Phases {
		writeMatrix(w, equation{name: d.JacobianName, brackets: fmt.Sprintf("(%d)", t)}, m)
	}
	if len(d.Phases) > 0 {
		w.text("Their product over one period, with the latest on the left, decides the stability of a solution of that period:")
	}
	writeSpectrum(w, equation{name: d.JacobianName}, d.General)
}

func (d Derivation) writeNetRep(w mathWriter) {
	r := d.NetRep
	w.heading(2, "Net reproductive number")
	if r.At != nil {
		w.text("The origin is no equilibrium, so it is taken where the births vanish:")
		w.equations(definitions(r.At))
	}
	if r.Unsolved != nil {
		names := strings.Join(jsonList(r.Unsolved, expr.Expr.String), ", ")
		w.text("It is taken at the one equilibrium of this kind, which has no formula for " + names + ".")
	}
	if r.At != nil && r.Generation.Entries == nil {
		w.text("The number is")
	}
	if r.Generation.Entries != nil {
		w.text("It is the spectral radius of the next-generation matrix")
		writeMatrix(w, equation{name: r.GenerationName}, r.Generation)
	}
	if r.Value != (expr.Expr{}) {
		w.equations(definitions([]conditions.Definition{r.Definition}))
	}
	w.text("This holds where no rate is negative and the population would die out without births.")
}

func (d Derivation) document() *document {
	doc := &document{title: d.Title}
	doc.heading(1, d.Title)
	if len(d.Picks) > 0 {
		doc.paragraph("With " + strings.Join(d.Picks, ", ") + ".")
	}
	d.write(mathDocument{doc})
	return doc
}

func (d Derivation) records() [][]string {
	r := newMathRecords()
	d.write(r)
	return r.rows
}

type matrixFormulaJSON struct {
	Matrix [][]string         `json:"matrix"`
	Where  jsonObject[string] `json:"where"`
}

func newMatrixFormulaJSON(m conditions.Matrix) matrixFormulaJSON {
	return matrixFormulaJSON{matrixJSON(m.Entries), definitionsJSON(m.Where)}
}

type equilibriumFormulaJSON struct {
	Point jsonObject[string] `json:"point"`
	spectrumJSON
}

type derivationJSON struct {
	States     []string                 `json:"states"`
	Where      jsonObject[string]       `json:"where"`
	Phases     []matrixFormulaJSON      `json:"phases,omitempty"`
	Jacobian   spectrumJSON             `json:"jacobian"`
	NetRep     *string                  `json:"netrep"`
	Generation *matrixFormulaJSON       `json:"next_generation,omitempty"`
	Equilibria []equilibriumFormulaJSON `json:"equilibria"`
	Omitted    []string                 `json:"omitted,omitempty"`
}

func (d Derivation) json() any {
	out := derivationJSON{
		States: jsonList(d.States, expr.Expr.String), Where: definitionsJSON(d.Arguments),
		Phases: jsonList(d.Phases, newMatrixFormulaJSON), Jacobian: newSpectrumJSON(d.General), Omitted: d.Omitted,
		Equilibria: jsonList(d.Equilibria, func(e conditions.Equilibrium) equilibriumFormulaJSON {
			return equilibriumFormulaJSON{definitionsJSON(e.Point), newSpectrumJSON(e.Spectrum)}
		}),
	}
	for _, f := range d.Functions {
		out.Where.add(fmt.Sprintf("%v(%v)", f.Symbol, f.Param), f.Body.String())
	}
	if r := d.NetRep; r != nil && r.Value != (expr.Expr{}) {
		out.NetRep = new(r.Value.String())
	}
	if r := d.NetRep; r != nil && r.Generation.Entries != nil {
		out.Generation = new(newMatrixFormulaJSON(r.Generation))
	}
	return out
}
