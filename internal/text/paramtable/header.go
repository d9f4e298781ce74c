package paramtable

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/width"

	"github.com/verdict/verdict/internal/text/syntax"
)

// names finds the parameters that a column's name may mean.
type names struct {
	all []string
	// exact is keyed by canonical spelling, and folded by that in lower case.
	exact  map[string]string
	folded map[string][]string
}

func newNames(params []string) names {
	n := names{all: params, exact: map[string]string{}, folded: map[string][]string{}}
	for _, p := range params {
		n.exact[canonical(p)] = p
		key := strings.ToLower(canonical(p))
		n.folded[key] = append(n.folded[key], p)
	}
	return n
}

// canonical spells a column's name as the case language would. NumPy starts
// its header with #, and LaTeX puts a name between dollar signs.
func canonical(name string) string {
	return syntax.Canonical(strings.Trim(strings.TrimPrefix(width.Fold.String(name), "#"), " $"))
}

// like returns the parameters that have the name in any letter case.
func (n names) like(name string) []string {
	if name == "" || len(name) > maxCellBytes {
		return nil
	}
	if found := n.folded[strings.ToLower(canonical(name))]; found != nil {
		return found
	}
	// GAMMA_1 is respelt only once it is in lower case.
	if found := n.folded[strings.ToLower(canonical(strings.ToLower(name)))]; found != nil {
		return found
	}
	// Mu L and R's mu.l are mu_l.
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return r == ' ' || r == '.' })
	if len(words) < 2 {
		return nil
	}
	return n.folded[strings.ToLower(canonical(strings.Join(words, "_")))]
}

// findHeader returns the first of the top rows that names the most parameters,
// and how many it names.
func (n names) findHeader(records []record) (at, matches int) {
	for i, r := range records[:min(len(records), maxTitleRows)] {
		count := 0
		for j, cell := range r.cells {
			// A name beside a number is a datum, not a column's name.
			if n.like(cell) != nil && !isNumber(r.cell(j+1)) {
				count++
			}
		}
		if count > matches {
			at, matches = i, count
		}
	}
	return at, matches
}

// score counts the parameters that the records name, in a header or in a column.
func (n names) score(records []record) int {
	_, matches := n.findHeader(records)
	_, listed := n.findNameColumn(records)
	return max(matches, listed)
}

func (n names) noHeader(records []record) error {
	switch {
	case len(records) == 0:
		return errors.New("the table is empty")
	case len(n.all) == 0:
		return errors.New("the model has no parameters for a table to set")
	}
	return fmt.Errorf("no header names a parameter; the table needs a row of names (any of %s) "+
		"above one row for each set of values, or a column of names beside their values", strings.Join(n.all, ", "))
}

// maxSuggested is how many labels are checked for being a misspelt parameter.
const maxSuggested = 100

// A header says which column holds what.
type header struct {
	record
	params, labels             []string
	paramColumns, labelColumns []int
	notes                      []string
}

func (n names) readHeader(r record, below []record) (header, error) {
	h := header{record: r}
	if r.used() > maxColumns {
		return h, fmt.Errorf("the header is over the limit of %d columns", maxColumns)
	}
	spelt := map[string]bool{}
	for _, cell := range r.cells {
		if len(cell) <= maxCellBytes {
			spelt[n.exact[canonical(cell)]] = true
		}
	}
	for j, cell := range r.cells[:r.used()] {
		param, err := n.match(cell, spelt)
		switch {
		case err != nil:
			return h, err
		case cell == "" && !slices.ContainsFunc(below, func(r record) bool { return r.cell(j) != "" }):
			continue // a margin
		case param == "":
			h.labels, h.labelColumns = append(h.labels, h.labelName(j)), append(h.labelColumns, j)
			continue
		case slices.Contains(h.params, param):
			return h, fmt.Errorf("columns %d and %d both set %s", h.paramColumns[slices.Index(h.params, param)]+1, j+1, param)
		case canonical(cell) != canonical(param):
			h.notes = append(h.notes, fmt.Sprintf("The column %q is read as %s.", cell, param))
		}
		h.params, h.paramColumns = append(h.params, param), append(h.paramColumns, j)
	}
	if len(h.labels) > 0 {
		h.notes = append(h.notes, fmt.Sprintf("Not parameters, so carried along as labels: %s.", strings.Join(h.labels, ", ")))
	}
	unset := slices.DeleteFunc(slices.Clone(n.all), func(p string) bool { return slices.Contains(h.params, p) })
	for _, label := range h.labels[:min(len(h.labels), maxSuggested)] {
		if near := syntax.Nearest(label, unset); near != "" {
			h.notes = append(h.notes, fmt.Sprintf("No column sets %s; if the column %q is meant to, rename it.", near, label))
		}
	}
	return h, nil
}

// match returns the parameter that a column sets, or "" for a label. Spelt
// holds the parameters that some column names exactly.
func (n names) match(cell string, spelt map[string]bool) (string, error) {
	if len(cell) > maxCellBytes {
		return "", nil
	}
	if param, ok := n.exact[canonical(cell)]; ok {
		return param, nil
	}
	unclaimed := func(name string) []string {
		return slices.DeleteFunc(slices.Clone(n.like(name)), func(p string) bool { return spelt[p] })
	}
	switch like := unclaimed(cell); {
	case len(like) == 1:
		return like[0], nil
	case len(like) > 1:
		return "", fmt.Errorf("the column %q could be %s; spell it as the model does", cell, strings.Join(like, " or "))
	}
	// A unit may change the values' meaning, and ignoring the column would too.
	if i := strings.IndexAny(cell, "(["); i > 0 {
		if like := unclaimed(cell[:i]); len(like) > 0 {
			return "", fmt.Errorf("the column %q looks like the parameter %s; name it %[2]s to use it, or something else to keep it as a label", cell, like[0])
		}
	}
	return "", nil
}

// labelName returns a name for column j that no label before it has.
func (h header) labelName(j int) string {
	name := h.shownCell(j)
	if name == "" {
		return fmt.Sprint("column ", j+1)
	}
	if slices.Contains(h.labels, name) {
		return fmt.Sprintf("%s (column %d)", name, j+1)
	}
	return name
}
