package paramtable

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A paper lists its parameters one to a row, with columns for their meanings and their values.

// valueHeadings lists the headings that mark the one column to read, among ranges, errors and references.
var valueHeadings = []string{"value", "values", "baseline", "baseline value", "default", "default value", "estimate"}

// findNameColumn returns the column that lists the most parameters, and how
// many. There is none where the parameters' names stand over numbers.
func (n names) findNameColumn(records []record) (column, count int) {
	records = records[:min(len(records), 2*maxTitleRows)]
	if at, matches := n.findHeader(records); matches > 0 {
		for j, cell := range records[at].cells {
			if n.like(cell) != nil && columnHoldsNumber(records[at+1:], j) {
				return 0, 0
			}
		}
	}
	const searched = 5
	for j := range searched {
		first := slices.IndexFunc(records, func(r record) bool { return n.like(r.cell(j)) != nil })
		if first < 0 || columnHoldsNumber(records[first:], j) {
			continue
		}
		listed := slices.DeleteFunc(slices.Clone(records), func(r record) bool { return n.like(r.cell(j)) == nil })
		if len(listed) > count && len(valueColumns(listed, j)) > 0 {
			column, count = j, len(listed)
		}
	}
	return column, count
}

// valueColumns returns the columns, but that of the names, in which some record has a number.
func valueColumns(records []record, nameColumn int) (columns []int) {
	for j := range min(widest(records), maxColumns) {
		if j != nameColumn && columnHoldsNumber(records, j) {
			columns = append(columns, j)
		}
	}
	return columns
}

func widest(records []record) (cells int) {
	for _, r := range records {
		cells = max(cells, r.used())
	}
	return cells
}

// transposed turns a list of parameters into a header and a record for each column of values.
func (n names) transposed(s sheet, nameColumn int) (sheet, error) {
	if len(s.records) > maxColumns {
		return s, fmt.Errorf("a table with one parameter to a row is over the limit of %d rows", maxColumns)
	}
	isListed := func(r record) bool { return n.like(r.cell(nameColumn)) != nil }
	listed := slices.DeleteFunc(slices.Clone(s.records), func(r record) bool { return !isListed(r) })
	columns := valueColumns(listed, nameColumn)
	// The headings are the last row above the list that has no values, or else the top row.
	first := slices.IndexFunc(s.records, isListed)
	headings, start := record{}, 0
	for i, r := range s.records[:first] {
		if last := columns[len(columns)-1]; r.cell(last) != "" && (i == 0 || !r.holdsNumber(last)) {
			headings, start = r, i+1
		}
	}
	named := slices.DeleteFunc(slices.Clone(columns), func(j int) bool {
		return !slices.Contains(valueHeadings, strings.ToLower(headings.cell(j)))
	})
	if len(named) == 1 {
		columns = named
	} else if columns = slices.DeleteFunc(columns, func(j int) bool { return j < nameColumn }); len(columns) == 0 {
		// Numbers before the names may only count the rows.
		return s, fmt.Errorf("column %d lists parameters, but has no values after it; head their column \"value\"",
			nameColumn+1)
	}
	// A row that names no parameter becomes a label, so that a misspelt name is reported.
	rows := slices.DeleteFunc(slices.Clone(s.records[start:]), func(r record) bool {
		name := r.cell(nameColumn)
		return !isListed(r) && (name == "" || saysTotal(name) || !slices.ContainsFunc(columns, r.holdsNumber))
	})
	if err := checkListed(rows, headings, nameColumn, s.separator); err != nil {
		return s, err
	}
	numbers := make([]int, len(columns))
	turned := make([]record, 1+len(columns))
	turned[0].number = listed[0].number
	for k, j := range slices.Concat([]int{nameColumn}, columns) {
		if k > 0 {
			turned[k].number, numbers[k-1] = j+1, j+1
		}
		for i, r := range rows {
			turned[k].set(i, r.cell(j), r.storedCell(j))
		}
		if len(columns) > 1 {
			turned[k].set(len(rows), cmp.Or(headings.shownCell(j), fmt.Sprint("column ", j+1)), workbookCell{})
		}
	}
	if len(columns) > 1 {
		turned[0].cells[len(rows)] = "set of values"
	}
	s.records = turned
	s.notes = append(s.notes, fmt.Sprintf(
		"The table has one parameter to a row. Its values are read from %s, and a result's row number is that of its column.",
		listRows("column", numbers)))
	return s, nil
}

// checkListed refuses a row whose values may be in the wrong column, or scaled by their unit.
func checkListed(rows []record, headings record, nameColumn int, separator byte) error {
	for _, r := range rows {
		// Without headings, the cells of r,2,5 are two values or one with a decimal comma.
		want := headings.used()
		if want == 0 && separator == ',' {
			want = nameColumn + 1 + slices.IndexFunc(r.cells[nameColumn+1:], isNumber) + 1
		} else if want == 0 {
			want = rows[0].used()
		}
		if separator != 0 && r.used() > max(want, nameColumn+2) || separator == ' ' && r.used() < want {
			return fmt.Errorf("row %d has %d cells, where %d are expected; give each column a heading, "+
				"and put quotes around a cell that holds the separator", r.number, r.used(), want)
		}
		for j, heading := range headings.cells {
			if !strings.HasPrefix(strings.ToLower(heading), "unit") {
				continue
			}
			if err := checkUnit(r.cell(nameColumn), r.cell(j)); err != nil {
				return fmt.Errorf("row %d: %w", r.number, err)
			}
		}
	}
	return nil
}
