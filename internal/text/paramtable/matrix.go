package paramtable

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Matrix is a square table of entries, or a single row or column of them.
type Matrix struct {
	// Rows holds each number as [Row] does, and any other entry as it was typed.
	Rows [][]string
	// Notes say what was assumed in reading it.
	Notes []string
}

// cornerWords lists what people write above the names of a matrix's rows.
var cornerWords = []string{"stage", "stages", "age", "class", "state", "name", "from", "to", "from/to", "to/from"}

// ReadMatrix reads a matrix, one row to a line, with or without the names of its rows and columns.
func ReadMatrix(src []byte) (Matrix, error) {
	s, err := split(src, scoreMatrix)
	if err != nil {
		return Matrix{}, err
	}
	records, notes, err := matrixEntries(s.records)
	if err != nil {
		return Matrix{}, err
	}
	m := Matrix{Notes: append(s.notes, notes...)}
	style := notation{semicolons: s.separator == ';'}
	for _, r := range records {
		for j := range r.cells {
			style.observe(r, j)
		}
	}
	m.Notes = append(m.Notes, style.notes()...)
	for _, r := range records {
		row := slices.Clone(r.cells[:r.used()])
		for j, cell := range row {
			if cell == "" {
				err = errors.New("the entry is empty; write 0 for none")
			} else if r.holdsNumber(j) || isMissing(cell) {
				row[j], err = style.value(r, j)
			}
			if err != nil {
				return Matrix{}, fmt.Errorf("row %d, entry %d: %w", r.number, j+1, err)
			}
		}
		m.Rows = append(m.Rows, row)
	}
	return m, nil
}

// scoreMatrix prefers a way of cutting a file that gives a square matrix, and then one that gives many numbers.
func scoreMatrix(records []record) (score int) {
	if entries, _, err := matrixEntries(records); err == nil && len(entries) > 1 && entries[0].used() > 1 {
		score = surely
	}
	for _, r := range records {
		for j := range r.cells {
			if r.holdsNumber(j) {
				score++
			}
		}
	}
	return score
}

// matrixEntries strips a matrix of its title, comments, margin and names.
func matrixEntries(records []record) (entries []record, notes []string, err error) {
	records = slices.DeleteFunc(slices.Clone(records), func(r record) bool {
		return strings.HasPrefix(r.cells[0], "#") && !isErrorValue(r.cells[0])
	})
	if len(records) > 2 && widest(records[1:]) > 1 && isTitle(records[0]) {
		notes = append(notes, fmt.Sprintf("Row %d is skipped as a title.", records[0].number))
		records = records[1:]
	}
	if len(records) == 0 {
		return nil, nil, errors.New("there are no entries")
	}
	margin := maxCells
	for _, r := range records {
		margin = min(margin, slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" }))
	}
	records = withoutColumns(records, margin)
	if last := len(records) - 1; last > 0 && saysTotal(records[last].cell(0)) {
		notes = append(notes, fmt.Sprintf("Row %d is skipped as a total of other rows.", records[last].number))
		records = records[:last]
	}
	rows, columns := len(records), widest(records)
	if rows == 1 || columns == 1 {
		return records, append(notes, "One row or column is read as a polynomial's coefficients, highest power first."), nil
	}
	top, side := records[0].cells[:records[0].used()], firstCells(records)
	switch {
	case rows == columns && len(top) == columns-1 && !holdsNumbers(records[:1], 0, columns), // as R writes it
		hasBothNames(records):
		if err := checkOrder(top[len(top)-min(len(top), columns-1):], side[1:]); err != nil {
			return nil, nil, err
		}
		notes = append(notes, "The first row and the first column are read as names.")
		records = withoutColumns(records[1:], 1)
	case rows == columns+1 && !holdsNumbers(records[:1], 0, columns):
		notes = append(notes, "The first row is read as names.")
		records = records[1:]
	case rows == columns-1 && !holdsNumbers(records, 0, 1):
		notes = append(notes, "The first column is read as names.")
		records = withoutColumns(records, 1)
	}
	for _, r := range records {
		if r.used() != len(records) {
			return nil, nil, fmt.Errorf("the matrix is not square: row %d has length %d, and the number of rows is %d",
				r.number, r.used(), len(records))
		}
	}
	return records, notes, nil
}

func isTitle(r record) bool {
	last := r.used() - 1
	return !r.holdsNumber(last) && strings.Join(r.cells[:last], "") == ""
}

// hasBothNames tells the names around a matrix from entries that are symbols.
func hasBothNames(records []record) bool {
	corner, size := strings.ToLower(records[0].cell(0)), len(records)
	if corner == "" || slices.Contains(cornerWords, corner) {
		return couldBeNames(records[0].cells[1:records[0].used()]) && couldBeNames(firstCells(records[1:]))
	}
	for _, r := range records[1:] {
		for j := 1; j < size; j++ {
			if !r.holdsNumber(j) {
				return false
			}
		}
	}
	return size > 2 && size == widest(records) && !holdsNumbers(records[:1], 0, size) && !holdsNumbers(records, 0, 1)
}

// couldBeNames reports whether the cells are not numbers, or else count up by one.
func couldBeNames(cells []string) bool {
	if !slices.ContainsFunc(cells, isNumber) {
		return true
	}
	first, err := strconv.Atoi(cells[0])
	for i, cell := range cells {
		// The last class of ages may be such as 5+.
		if strings.TrimSuffix(cell, "+") != strconv.Itoa(first+i) {
			return false
		}
	}
	return err == nil && len(cells) > 1
}

// checkOrder refuses rows that are the columns in another order, as that changes the eigenvalues.
func checkOrder(columns, rows []string) error {
	if !slices.Equal(columns, rows) &&
		slices.Equal(slices.Sorted(slices.Values(columns)), slices.Sorted(slices.Values(rows))) {
		return fmt.Errorf("the columns are %s, but the rows are %s; put them in the same order",
			strings.Join(columns, ", "), strings.Join(rows, ", "))
	}
	return nil
}

// holdsNumbers reports whether there is a number in any column from the first up to the end.
func holdsNumbers(records []record, first, end int) bool {
	for j := first; j < end; j++ {
		if columnHoldsNumber(records, j) {
			return true
		}
	}
	return false
}

func firstCells(records []record) []string {
	cells := make([]string, len(records))
	for i, r := range records {
		cells[i] = r.cell(0)
	}
	return cells
}

// withoutColumns returns the records without their first n cells.
func withoutColumns(records []record, n int) []record {
	cut := make([]record, len(records))
	for i, r := range records {
		cut[i] = record{number: r.number, cells: r.cells[min(n, len(r.cells)):], stored: r.stored[min(n, len(r.stored)):]}
	}
	return cut
}
