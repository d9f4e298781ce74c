package eliminate

import "slices"

// Dependencies finds what the lines of a refutation rest on. It leaves out a
// split if the contradiction in one of its cases needs no hypothesis of that case.
type Dependencies struct {
	// hypotheses holds, for each line met, the hypotheses of cases that it rests on and does not itself discharge.
	hypotheses map[*Line][]*Line
	// shortcuts holds the contradiction that takes the place of each needless split.
	shortcuts map[*Line]*Line
}

// NewDependencies returns an empty record, for one refutation.
func NewDependencies() *Dependencies {
	return &Dependencies{map[*Line][]*Line{}, map[*Line]*Line{}}
}

// Hypotheses returns those hypotheses of enclosing cases that a line rests on.
func (d *Dependencies) Hypotheses(l *Line) []*Line {
	if known, ok := d.hypotheses[l]; ok {
		return known
	}
	var open []*Line
	add := func(lines, discharged []*Line) {
		for _, h := range lines {
			if !slices.Contains(open, h) && !slices.Contains(discharged, h) {
				open = append(open, h)
			}
		}
	}
	for _, premise := range l.From {
		add(d.Hypotheses(premise), nil)
	}
	for _, c := range l.Cases {
		for _, h := range c.Hypotheses {
			d.hypotheses[h] = []*Line{h}
		}
		needed := d.Hypotheses(c.End)
		if !slices.ContainsFunc(c.Hypotheses, func(h *Line) bool { return slices.Contains(needed, h) }) {
			d.shortcuts[l], open = c.End, needed
			break
		}
		add(needed, c.Hypotheses)
	}
	d.hypotheses[l] = open
	return open
}

// Lines returns a contradiction and all that it rests on, each line after its premises.
func (d *Dependencies) Lines(contradiction *Line) (lines []*Line) {
	d.Hypotheses(contradiction)
	seen := map[*Line]bool{}
	var visit func(l *Line)
	visit = func(l *Line) {
		for d.shortcuts[l] != nil {
			l = d.shortcuts[l]
		}
		if seen[l] {
			return
		}
		seen[l] = true
		for _, premise := range l.From {
			visit(premise)
		}
		for _, c := range l.Cases {
			visit(c.End)
		}
		lines = append(lines, l)
	}
	visit(contradiction)
	return lines
}
