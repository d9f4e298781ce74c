// Package paramtable reads tables of parameter values, and matrices, from CSV,
// TSV, Markdown and .xlsx files as people save them.
//
// A misread table would give confident results for the wrong parameters. So
// whatever can be read in two ways is an error that names its cause, and
// whatever is assumed is stated in a note.
package paramtable

import (
	"fmt"
	"slices"
)

// The limits on a table. Together they keep it within a few hundred megabytes.
const (
	// MaxBytes limits the size of its file.
	MaxBytes   = 64 << 20
	maxRows    = 1_000_000
	maxColumns = 2_000
	maxCells   = 5_000_000
	// maxUnzipped limits the contents of a workbook.
	maxUnzipped = 256 << 20
	// maxTitleRows limits the search for the header.
	maxTitleRows = 100
	// maxCellBytes limits a parameter's cell, and so the cost of exact arithmetic.
	maxCellBytes = 400
)

var (
	errRows  = fmt.Errorf("the table is over the limit of %d rows", maxRows)
	errCells = fmt.Errorf("the table is over the limit of %d cells", maxCells)
)

// A Table is a list of parameter sets.
type Table struct {
	// Params names the columns that are parameters, as the model spells them.
	Params []string
	// Labels names the other columns.
	Labels []string
	Rows   []Row
	// Notes say what was assumed in reading it.
	Notes []string
}

// A Row is one parameter set.
type Row struct {
	// Number is its line in the file, or its row in the sheet. With one
	// parameter to a row, it is the number of its column.
	Number int
	// Values holds a value for each of Params: an exact decimal or fraction
	// that big.Rat reads, a word such as a choice's label, or "" for an empty cell.
	Values []string
	Labels []string
	// Err says why the row cannot be used.
	Err error
}

// Read reads the table in a file's contents. Params are the names that it may set.
func Read(name string, src []byte, params []string) (*Table, error) {
	t, err := read(src, newNames(params))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return t, nil
}

func read(src []byte, params names) (*Table, error) {
	s, err := split(src, params.score)
	if err != nil {
		return nil, err
	}
	column, listed := params.findNameColumn(s.records)
	if listed > 0 && (s.separator != ' ' || column == 0) {
		if s, err = params.transposed(s, column); err != nil {
			return nil, err
		}
	}
	at, matches := params.findHeader(s.records)
	if matches == 0 {
		return nil, params.noHeader(s.records)
	}
	// Short rows are filled out to the header's length.
	if s.records[at].used()*len(s.records) > maxCells {
		return nil, errCells
	}
	below := s.records[at+1:]
	top, shifted := aligned(s.records[at], below, s.separator)
	h, err := params.readHeader(top, below)
	if err != nil {
		return nil, fmt.Errorf("row %d: %w", top.number, err)
	}
	below, skipped, err := h.dataRows(below, s.separator)
	if err != nil {
		return nil, err
	}
	t := &Table{Params: h.params, Labels: h.labels, Notes: s.notes}
	if at > 0 {
		t.Notes = append(t.Notes, fmt.Sprintf("The header is in row %d; the text above it is not read.", h.number))
	}
	t.Notes = slices.Concat(t.Notes, shifted, h.notes, skipped)
	t.addRows(h, below, s.separator)
	if len(t.Rows) == 0 {
		return nil, fmt.Errorf("there are no rows below the header in row %d", h.number)
	}
	return t, nil
}

func (t *Table) addRows(h header, records []record, separator byte) {
	style := notation{semicolons: separator == ';'}
	for _, r := range records {
		for _, j := range h.paramColumns {
			style.observe(r, j)
		}
	}
	t.Notes = append(t.Notes, style.notes()...)
	empty := make([][]int, len(h.params))
	t.Rows = make([]Row, len(records))
	for i, r := range records {
		row := h.readRow(r, style, separator)
		for k, value := range row.Values {
			if value == "" && row.Err == nil {
				empty[k] = append(empty[k], r.number)
			}
		}
		t.Rows[i] = row
	}
	for k, rows := range empty {
		if len(rows) > 0 {
			const note = "%s is empty in %s, and takes the case file's value there."
			t.Notes = append(t.Notes, fmt.Sprintf(note, h.params[k], listRows("row", rows)))
		}
	}
}

func (h header) readRow(r record, style notation, separator byte) Row {
	row := Row{Number: r.number, Values: make([]string, len(h.params)), Labels: make([]string, len(h.labels))}
	for k, j := range h.labelColumns {
		row.Labels[k] = r.shownCell(j)
	}
	// A cell too many or too few shifts the others into the wrong columns.
	if used := r.used(); separator != 0 && used > h.used() {
		row.Err = fmt.Errorf("it has %d cells, but the header has %d", used, h.used())
		if separator == ',' {
			row.Err = fmt.Errorf("%w; a comma within a number or label needs quotes around the cell", row.Err)
		}
		return row
	}
	if separator != 0 && len(r.cells) < h.used() && (separator == ' ' || len(r.cells) <= slices.Max(h.paramColumns)) {
		row.Err = fmt.Errorf("it has only %d of the header's %d cells", len(r.cells), h.used())
		return row
	}
	for k, j := range h.paramColumns {
		value, err := style.value(r, j)
		if err != nil {
			row.Err = fmt.Errorf("%s: %w", h.params[k], err)
			return row
		}
		row.Values[k] = value
	}
	return row
}
