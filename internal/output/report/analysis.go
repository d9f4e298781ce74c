package report

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"

	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/command/analyze"
	"github.com/verdict/verdict/internal/dynamics/analysis"
	"github.com/verdict/verdict/internal/output/plot"
)

// Beyond these sizes the tables that people read are cut down. JSON has everything.
const (
	maxDetailedSolutions = 12
	maxMatrixStates      = 10
	maxStateColumns      = 4
)

// eigenDigits is the precision of the largest eigenvalue. The others are known
// to the same decimal place, and no better.
const eigenDigits = 7

// An Analysis is the report of the analyze command at one set of values.
type Analysis struct{ *analyze.Analysis }

var stabilityTones = map[string]tone{"stable": good, "marginal": doubtful, "unstable": bad}

func stabilitySpan(s analysis.Solution) span {
	return span{text: s.Count.Stability(), tone: stabilityTones[s.Count.Stability()]}
}

func (a Analysis) document() *document {
	d := &document{title: a.Title}
	d.heading(1, a.Title)
	if facts := a.facts(); facts != nil {
		d.add(facts)
	}
	if len(a.Solutions) > 0 {
		d.add(a.summary())
	}
	d.paragraph(a.notes()...)
	a.global(d)
	if len(a.Solutions) > maxDetailedSolutions {
		d.paragraph("With --format json, each solution has its Jacobian, eigenvalues and Jury table.")
	} else {
		for i := range a.Solutions {
			a.detail(d, i)
		}
	}
	if a.elasticities(d, "Elasticities") {
		d.paragraph("An elasticity is ∂log(quantity)/∂log(parameter): " +
			"the percentage by which the quantity changes when the parameter rises by 1%.")
	}
	return d
}

func (a Analysis) facts() fields {
	var f fields
	with := a.Picks.Texts()
	for _, k := range a.Order {
		with = append(with, a.Params[k]+" = "+number(a.Values[k]))
	}
	f.addIfAny("With", strings.Join(with, ", "))
	f.addIfAny("Defined", namedValues(a.Definitions, a.Defined, readingDigits))
	if a.Forcing > 1 {
		f.add("Forcing", fmt.Sprintf("period %d, from t = 0", a.Forcing))
	}
	if r := a.Netrep; r.Why == "" {
		f.add("R0", number(r.Value)+", the net reproductive number")
	} else if r.Why != analysis.Unmarked {
		f.add("R0", "undefined, because "+r.Why)
	}
	if a.Growth.Why == "" {
		f.add("Growth", number(a.Growth.Value)+" a step, near the origin")
	}
	return f
}

// name returns E1, E2, … for the equilibria and C1, C2, … for the cycles.
func (a Analysis) name(i int) string {
	cycles := slices.IndexFunc(a.Solutions, func(s analysis.Solution) bool { return len(s.Points) > 1 })
	if cycles < 0 || i < cycles {
		return fmt.Sprint("E", i+1)
	}
	return fmt.Sprint("C", i-cycles+1)
}

func (a Analysis) summary() *table {
	states := a.States[:a.Named]
	if a.Named > maxStateColumns && len(a.Solutions) <= maxDetailedSolutions {
		states = nil
	}
	t := &table{columns: slices.Concat([]column{{"", labelColumn}, {"period", numberColumn}}, numberColumns(states...),
		[]column{{"stability", labelColumn}, {"type", labelColumn}, {"radius", numberColumn}, {"certified", labelColumn}})}
	for i, s := range a.Solutions {
		for time, point := range s.Points {
			row := make([]span, len(t.columns))
			copy(row[2:], numbers(point[:len(states)], readingDigits))
			if time == 0 {
				copy(row, spans(a.name(i), strconv.Itoa(len(s.Points))))
				copy(row[2+len(states):], []span{stabilitySpan(s), {text: s.Type()}, {text: radiusOf(s)}, {text: yesNo(s.Certified)}})
			} else if states == nil {
				break
			}
			t.add(row...)
		}
	}
	return t
}

func yesNo(b bool) string {
	if b {
		return "yes"
	}
	return "no"
}

// radiusOf never prints a bare 1 for a radius that is not 1.
func radiusOf(s analysis.Solution) string {
	if text := digits(s.Radius, eigenDigits); text != "1" {
		return text
	}
	return radiusText(s.Radius, s.Count.Stability())
}

// notes says how far the list can be relied on.
func (a Analysis) notes() []string {
	var notes, statuses []string
	periods := map[string][]int{}
	for _, s := range a.Searches {
		status := a.status(s)
		if periods[status] == nil {
			statuses = append(statuses, status)
		}
		periods[status] = append(periods[status], s.Period)
	}
	if len(a.Solutions) == 0 && !a.hasContinuum() {
		none := "No equilibrium was found in the state space."
		if len(a.Searches) > 1 {
			none = "No equilibrium or cycle was found in the state space."
		}
		notes = append(notes, none)
	}
	for _, status := range statuses {
		notes = append(notes, periodsText(periods[status])+": "+status+".")
	}
	if len(a.Skipped) > 0 {
		notes = append(notes, periodsText(a.Skipped)+": not searched, since such cycles are out of step with the forcing.")
	}
	return notes
}

func (a Analysis) hasContinuum() bool {
	return slices.ContainsFunc(a.Searches, func(s analysis.Search) bool { return s.Continuum != nil })
}

func (a Analysis) status(s analysis.Search) string {
	switch {
	case s.Continuum != nil:
		return "there is a continuum of solutions, which cannot be listed. It passes through " +
			namedValues(a.States[:a.Named], s.Continuum[0], eigenDigits)
	case s.Complete && s.Box == nil:
		return "the list is proved complete on the whole state space"
	case s.Complete:
		var sides []string
		for i, side := range s.Box[:a.Named] {
			sides = append(sides, fmt.Sprintf("%s in [%s, %s]", a.States[i], number(side.Lo), number(side.Hi)))
		}
		return "the list is proved complete on the box " + strings.Join(sides, ", ")
	case s.Doubt != "":
		return "the list is not proved complete, and " + s.Doubt
	}
	return "the list comes from a search at all scales, and is not proved complete"
}

// periodsText writes "Period 1", or "Periods 1 to 3, 5".
func periodsText(periods []int) string {
	if len(periods) == 1 {
		return fmt.Sprint("Period ", periods[0])
	}
	var runs []string
	for len(periods) > 0 {
		n := 1
		for n < len(periods) && periods[n] == periods[0]+n {
			n++
		}
		if n < 3 {
			runs, periods = append(runs, strconv.Itoa(periods[0])), periods[1:]
		} else {
			runs, periods = append(runs, fmt.Sprint(periods[0], " to ", periods[n-1])), periods[n:]
		}
	}
	return "Periods " + strings.Join(runs, ", ")
}

func (a Analysis) label(i int) string {
	s, kind := a.Solutions[i], "equilibrium"
	if len(s.Points) > 1 {
		kind = fmt.Sprint(len(s.Points), "-cycle")
	}
	return fmt.Sprintf("%s: %s %s", a.name(i), s.Count.Stability(), kind)
}

func (a Analysis) detail(d *document, i int) {
	s := a.Solutions[i]
	d.heading(2, a.label(i))
	var f fields
	for t, point := range s.Points {
		if label := "State"; a.Named > maxStateColumns {
			if len(s.Points) > 1 {
				label = fmt.Sprint("t = ", t)
			}
			f.add(label, namedValues(a.States[:a.Named], point, readingDigits))
		}
	}
	if s.Jacobian == nil {
		f.add("Jacobian", "undefined: the map has no derivative here, so linearising cannot decide stability")
		d.add(f)
		return
	}
	f.add("Eigenvalues", eigenvaluesText(s.Eigenvalues), placementText(fmt.Sprint(s.Count.Inside), s.Count, s.Certain))
	f.add("Margin", digits(s.Margin, eigenDigits))
	if !math.IsNaN(s.Netrep) {
		f.add("R0", number(s.Netrep)+", the net reproductive number at this equilibrium")
	}
	if len(a.States) > maxMatrixStates {
		d.add(f)
		return
	}
	f.add("Polynomial", polynomialText(roundedAll(s.Polynomial, eigenDigits), "λ"))
	title := "Jacobian"
	if len(s.Points) > 1 || a.Forcing > 1 {
		title = "Jacobian product"
	}
	jacobian := &table{columns: append([]column{{title, labelColumn}}, numberColumns(a.States...)...)}
	for k, row := range s.Jacobian {
		jacobian.add(append(spans(a.States[k]), numbers(row, eigenDigits)...)...)
	}
	d.add(f, jacobian)
	d.heading(3, "Jury's table")
	d.add(juryTable(s.Table)...)
}

func roundedAll(values []float64, n int) []float64 {
	rounded := make([]float64, len(values))
	for i, x := range values {
		rounded[i] = floatmath.RoundDigits(x, n)
	}
	return rounded
}

// eigenvaluesText lists eigenvalues, each complex pair once.
func eigenvaluesText(values []complex128) string {
	if len(values) == 0 {
		return "beyond the range of floating point"
	}
	decade := func(x float64) int { return int(math.Floor(math.Log10(math.Abs(x)))) }
	part := func(x float64) string {
		if x == 0 || decade(cmplx.Abs(values[0]))-decade(x) >= 2*eigenDigits {
			return "0"
		}
		return digits(x, max(3, eigenDigits-decade(cmplx.Abs(values[0]))+decade(x)))
	}
	return rootsText(values, part)
}

// Figure draws each solution's eigenvalues with the unit circle.
func (a Analysis) Figure() plot.Figure {
	var spectra []plot.Spectrum
	for i, s := range a.Solutions {
		spectrum := plot.Spectrum{Label: a.label(i), Values: s.Eigenvalues}
		if len(a.Solutions) > maxDetailedSolutions {
			spectrum.Label = s.Count.Stability()
		}
		if k := slices.IndexFunc(spectra, func(old plot.Spectrum) bool { return old.Label == spectrum.Label }); k >= 0 {
			spectra[k].Values = slices.Concat(spectra[k].Values, spectrum.Values)
		} else {
			spectra = append(spectra, spectrum)
		}
	}
	return plot.Eigenvalues(a.Title, spectra)
}
