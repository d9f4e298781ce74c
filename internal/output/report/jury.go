package report

import (
	"fmt"
	"math"
	"math/cmplx"
	"strconv"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/command/conditions"
	"github.com/verdict/verdict/internal/command/unitcircle"
	"github.com/verdict/verdict/jury"
)

// Roots is the result of the jury command on numbers.
type Roots struct {
	unitcircle.Location
	Variable string
}

func (r Roots) document() *document {
	d := &document{title: "Jury's test"}
	stability := r.Count.Stability()
	placed := placementText(counted(r.Count.Inside, "root"), r.Count, r.Certain)
	d.add(paragraph{text: stability + ": " + placed, tone: stabilityTones[stability]})
	var facts fields
	if len(r.Table.Rows) == 0 {
		facts.add("degree", strconv.Itoa(len(r.Coefficients)-1))
		d.add(facts)
		d.paragraph(fmt.Sprintf("The table and the roots are given up to degree %d.", unitcircle.MaxDetailed))
		return d
	}
	facts.add("polynomial", polynomialText(r.Coefficients, r.Variable))
	if !math.IsNaN(r.Radius) {
		facts.add("radius", radiusText(r.Radius, stability))
	}
	if len(r.Estimates) > 0 {
		facts.add("roots", "about "+rootsText(r.Estimates, func(x float64) string { return digits(x, tableDigits) }))
	}
	d.add(facts)

	d.heading(2, "Jury's table")
	d.add(juryTable(r.Table)...)
	d.paragraph("Stable means that every pivot below row 0 is positive. " + checkerText(r.Table.Count, r.Table.Decided))
	d.heading(2, "Schur–Cohn recursion")
	steps := &table{columns: []column{{"step", labelColumn}, {"reflection k", numberColumn}}}
	for i, k := range r.Recursion.Reflections {
		text := number(k)
		if strings.TrimPrefix(text, "-") == "1" {
			text = fullNumber(k)
		}
		steps.add(spans(strconv.Itoa(i+1), text)...)
	}
	d.add(steps)
	d.paragraph("Stable means that every |k| < 1. " + checkerText(r.Recursion.Count, r.Recursion.Decided))
	return d
}

// placementText says where roots lie, given the words for those inside the circle.
func placementText(inside string, c jury.Count, certain bool) string {
	on := "on it"
	if !certain {
		on = "too close to it to tell"
	}
	return fmt.Sprintf("%s inside the unit circle, %d %s, %d outside", inside, c.On, on, c.Outside)
}

func checkerText(c jury.Count, decided bool) string {
	if !decided {
		return "One is too close to tell, so the count comes from circles just inside and outside."
	}
	return fmt.Sprintf("Count: %d inside, %d on, %d outside.", c.Inside, c.On, c.Outside)
}

// radiusText never prints a bare 1 for a radius that is not 1.
func radiusText(radius float64, stability string) string {
	if text := number(radius); text != "1" || stability == "marginal" {
		return text
	}
	return map[string]string{"stable": "just under 1", "unstable": "just over 1"}[stability]
}

func polynomialText(coefficients []float64, variable string) string {
	var text strings.Builder
	for i, c := range coefficients {
		power := len(coefficients) - 1 - i
		switch {
		case c == 0:
			continue
		case text.Len() > 0 && c < 0:
			text.WriteString(" - ")
		case text.Len() > 0:
			text.WriteString(" + ")
		case c < 0:
			text.WriteString("-")
		}
		term := number(math.Abs(c))
		if power > 0 {
			term = strings.TrimPrefix(term+"*"+variable, "1*")
		}
		if text.WriteString(term); power > 1 {
			fmt.Fprint(&text, "^", power)
		}
	}
	return text.String()
}

// rootsText lists roots, each complex pair once, with their parts as the function writes them.
func rootsText(roots []complex128, part func(float64) string) string {
	var texts []string
	for _, z := range roots {
		x := real(z)
		if math.Abs(x) < 1e-12*cmplx.Abs(z) { // rounding error
			x = 0
		}
		if imag(z) == 0 {
			texts = append(texts, part(x))
		} else if imag(z) > 0 {
			texts = append(texts, strings.TrimPrefix(part(x)+" ± ", "0 ")+part(imag(z))+"i")
		}
	}
	return strings.Join(texts, ", ")
}

func (r Roots) records() [][]string {
	return [][]string{
		{"stability", "inside", "on", "outside", "certain", "radius"},
		{
			r.Count.Stability(), strconv.Itoa(r.Count.Inside), strconv.Itoa(r.Count.On), strconv.Itoa(r.Count.Outside),
			strconv.FormatBool(r.Certain), fullNumber(r.Radius),
		},
	}
}

func (r Roots) json() any {
	return struct {
		Stability   string        `json:"stability"`
		Inside      int           `json:"inside"`
		On          int           `json:"on"`
		Outside     int           `json:"outside"`
		Certain     bool          `json:"certain"`
		Radius      jsonFloat     `json:"radius"`
		Polynomial  []jsonFloat   `json:"polynomial"`
		Table       []juryRowJSON `json:"table"`
		Reflections []jsonFloat   `json:"reflections"`
	}{
		r.Count.Stability(), r.Count.Inside, r.Count.On, r.Count.Outside, r.Certain, jsonFloat(r.Radius),
		floatsJSON(r.Coefficients), juryTableJSON(r.Table), floatsJSON(r.Recursion.Reflections),
	}
}

// A Criterion is the result of the jury command on symbols. It may lack the matrix.
type Criterion struct {
	conditions.Spectrum
	// Ranges is nil unless there is one symbol.
	Ranges *unitcircle.Ranges
}

func (c Criterion) write(w mathWriter) {
	if c.Matrix.Entries == nil {
		writeCriterion(w, c.Criterion)
	} else {
		writeSpectrum(w, equation{name: expr.Var("M")}, c.Spectrum)
	}
}

func (c Criterion) document() *document {
	d := &document{title: "Jury's conditions"}
	c.write(mathDocument{d})
	if c.Ranges != nil {
		d.paragraph(rangesText(*c.Ranges))
	}
	return d
}

func (c Criterion) records() [][]string {
	r := newMathRecords()
	c.write(r)
	if c.Ranges != nil {
		for _, stable := range c.Ranges.Stable {
			r.rows = append(r.rows, []string{"", "stable for", rangeText(c.Ranges.Symbol, stable, -1)})
		}
	}
	return r.rows
}

func rangesText(r unitcircle.Ranges) string {
	parts := jsonList(r.Stable, func(stable unitcircle.Range) string { return rangeText(r.Symbol, stable, readingDigits) })
	text := "That is, for " + strings.Join(parts, ", and for ") + "."
	if len(parts) == 0 {
		text = fmt.Sprintf("That is so for no %v.", r.Symbol)
	}
	if !r.Complete {
		text += " This comes from a scan, which can miss a narrow range or gap."
	}
	return text
}

func rangeText(symbol expr.Expr, r unitcircle.Range, precision int) string {
	from, to := digits(r.From, precision), digits(r.To, precision)
	if from == to {
		from, to = fullNumber(r.From), fullNumber(r.To)
	}
	switch {
	case math.IsInf(r.From, 0) && math.IsInf(r.To, 0):
		return fmt.Sprint("every ", symbol)
	case math.IsInf(r.From, 0):
		return fmt.Sprintf("%v < %s", symbol, to)
	case math.IsInf(r.To, 0):
		return fmt.Sprintf("%v > %s", symbol, from)
	}
	return fmt.Sprintf("%s < %v < %s", from, symbol, to)
}

type stableRangeJSON struct {
	From jsonFloat `json:"from"`
	To   jsonFloat `json:"to"`
}

func (c Criterion) json() any {
	if c.Ranges == nil {
		return newSpectrumJSON(c.Spectrum)
	}
	stable := jsonList(c.Ranges.Stable, func(r unitcircle.Range) stableRangeJSON {
		return stableRangeJSON{jsonFloat(r.From), jsonFloat(r.To)}
	})
	return struct {
		spectrumJSON
		StableFor []stableRangeJSON `json:"stable_for"`
		Complete  bool              `json:"stable_for_complete"`
	}{newSpectrumJSON(c.Spectrum), stable, c.Ranges.Complete}
}
