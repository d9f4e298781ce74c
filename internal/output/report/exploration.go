package report

import (
	"slices"
	"strings"

	"github.com/verdict/verdict/internal/command/check"
	"github.com/verdict/verdict/proofs"
)

// Explored is the report of the command explore.
type Explored check.Exploration

func (r *Explored) document() *document {
	d := &document{title: r.Case + ", " + r.Claim.ID}
	d.heading(2, d.title+": "+verdictText(r.Claim))
	if details := claimFields(r.Claim, false); len(details) > 0 {
		d.add(details)
	}
	if r.Claim.Result.Verdict == proofs.Refuted {
		d.add(memberFigures(r.Claim.Result)...)
		r.addFailures(d)
	} else {
		r.addDropped(d)
	}
	if r.Stopped != "" {
		d.paragraph(strings.TrimSpace(stoppedText(r.Stopped)))
	}
	return d
}

func (r *Explored) addDropped(d *document) {
	if len(r.Dropped) == 0 {
		if r.Stopped == "" {
			d.paragraph("The claim has no hypothesis to drop.")
		}
		return
	}
	d.heading(2, "Without each hypothesis in turn")
	t := resultTable(column{"without", textColumn}, column{"the hypothesis", textColumn})
	for _, dropped := range r.Dropped {
		t.addResult(span{text: dropped.Hypothesis}, dropped.Result, r.hypothesisRole(dropped.Result.Verdict))
	}
	d.add(t)
	for _, dropped := range r.Dropped {
		if !check.Holds(dropped.Result.Verdict) {
			d.heading(3, "Without "+dropped.Hypothesis+": "+string(dropped.Result.Verdict))
			d.add(resultFields(dropped.Result))
			d.add(memberFigures(dropped.Result)...)
		}
	}
}

// hypothesisRole says what the verdict without a hypothesis shows about it.
func (r *Explored) hypothesisRole(without proofs.Verdict) string {
	switch {
	case without == proofs.Undecided:
		return "may or may not be needed"
	case without == proofs.Vacuous:
		return "is not the only obstacle"
	case r.Claim.Result.Verdict == proofs.Vacuous:
		return "clashes with the others"
	case without == proofs.Refuted:
		return "is needed"
	case without == proofs.Proved:
		return "is not needed"
	}
	return "is not needed on this evidence"
}

func (r *Explored) addFailures(d *document) {
	if len(r.Failing) > 0 {
		d.heading(2, "Where it fails")
		t := &table{columns: []column{{"name", labelColumn}, {"failures found at", textColumn}, {"within", labelColumn}}}
		for _, s := range r.Failing {
			t.add(spans(s.Name, failingText(s), s.Range)...)
		}
		d.add(t)
	}
	d.heading(2, "Bounds that remove the failures")
	if len(r.Repairs) == 0 {
		d.paragraph("No simple bound was found that removes every failure.")
		return
	}
	t := resultTable(column{"also assume", textColumn}, column{"margin", numberColumn})
	for _, repair := range r.Repairs {
		t.addResult(span{text: repair.Assumption}, repair.Result, marginText(repair.Result.Margin))
	}
	d.add(t)
	d.paragraph("Each bound was checked on its own. None is claimed to be the weakest that serves.")
}

func failingText(s proofs.Span) string {
	if len(s.Labels) > 0 {
		return strings.Join(s.Labels, ", ")
	}
	low, high := briefNumber(s.Low), briefNumber(s.High)
	if low == high {
		return low
	}
	return low + " to " + high
}

func (r *Explored) records() [][]string {
	header := slices.Concat([]string{"kind", "subject"}, resultHeader(), []string{"failing_from", "failing_to"})
	rows := [][]string{header}
	add := func(kind, subject string, result proofs.Result) {
		rows = append(rows, slices.Concat([]string{kind, subject}, resultRecord(result), []string{"", ""}))
	}
	add("claim", r.Claim.ID, r.Claim.Result)
	for _, dropped := range r.Dropped {
		add("without", dropped.Hypothesis, dropped.Result)
	}
	for _, repair := range r.Repairs {
		add("assuming", repair.Assumption, repair.Result)
	}
	for _, s := range r.Failing {
		extents := [][]string{{fullNumber(s.Low), fullNumber(s.High)}}
		if len(s.Labels) > 0 {
			extents = jsonList(s.Labels, func(label string) []string { return []string{label, label} })
		}
		for _, extent := range extents {
			rows = append(rows, slices.Concat([]string{"failing", s.Name}, make([]string, len(resultHeader())), extent))
		}
	}
	return rows
}

type droppedJSON struct {
	Hypothesis string `json:"hypothesis"`
	resultJSON
}

type failingJSON struct {
	Name   string     `json:"name"`
	Low    *jsonFloat `json:"low,omitempty"`
	High   *jsonFloat `json:"high,omitempty"`
	Range  string     `json:"range,omitempty"`
	Labels []string   `json:"labels,omitempty"`
}

type repairJSON struct {
	Assumption string `json:"assumption"`
	resultJSON
}

func (r *Explored) json() any {
	return struct {
		Case    string        `json:"case"`
		Claim   claimJSON     `json:"claim"`
		Dropped []droppedJSON `json:"dropped"`
		Failing []failingJSON `json:"failing"`
		Repairs []repairJSON  `json:"repairs"`
	}{
		r.Case,
		newClaimJSON(r.Claim),
		jsonList(r.Dropped, func(d proofs.Dropped) droppedJSON { return droppedJSON{d.Hypothesis, newResultJSON(d.Result)} }),
		jsonList(r.Failing, func(s proofs.Span) failingJSON {
			if len(s.Labels) > 0 {
				return failingJSON{Name: s.Name, Labels: s.Labels}
			}
			return failingJSON{Name: s.Name, Low: new(jsonFloat(s.Low)), High: new(jsonFloat(s.High)), Range: s.Range}
		}),
		jsonList(r.Repairs, func(p proofs.Repair) repairJSON { return repairJSON{p.Assumption, newResultJSON(p.Result)} }),
	}
}
