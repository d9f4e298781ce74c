// Package paramtable reads tables of parameter values, one set a row, from CSV, TSV
// and .xlsx files as people save them.
//
// A misread table would give confident results for the wrong parameters. So
// whatever can be read in two ways is an error that names its cause, and
// whatever is assumed is stated in a note.
package paramtable

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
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
	// Number is its line in the file, or its row in the sheet.
	Number int
	// Values holds a value for each of Params: an exact decimal or fraction
	// that big.Rat reads, a word such as a choice's label, or "" for an empty cell.
	Values []string
	Labels []string
	// Err says why the row cannot be used.
	Err error
}

// A sheet is a file's cells, before any has a meaning.
type sheet struct {
	// records holds the rows that are not empty.
	records []record
	// separator is 0 for a workbook.
	separator byte
	notes     []string
}

type record struct {
	number int
	// cells are trimmed of white space.
	cells []string
	// shown holds a workbook's cells as they are formatted, where any differs.
	shown []string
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
	split := splitText
	switch {
	case len(src) > MaxBytes:
		return nil, fmt.Errorf("the file is over the limit of %d MB", MaxBytes>>20)
	case bytes.HasPrefix(src, []byte("\xd0\xcf\x11\xe0")):
		return nil, errors.New("this is an old .xls workbook, or one with a password; save it as .xlsx or CSV")
	case bytes.HasPrefix(src, []byte("PK\x03\x04")):
		split = splitWorkbook
	}
	s, err := split(src, params)
	if err != nil {
		return nil, err
	}
	at, matches := params.findHeader(s.records)
	if matches == 0 {
		return nil, params.noHeader(s.records)
	}
	// Short rows are filled out to the header's length.
	if s.records[at].used()*len(s.records) > maxCells {
		return nil, errCells
	}
	h, err := params.readHeader(s.records[at], s.records[at+1:])
	if err != nil {
		return nil, fmt.Errorf("row %d: %w", s.records[at].number, err)
	}
	t := &Table{Params: h.params, Labels: h.labels, Notes: s.notes}
	if at > 0 {
		t.Notes = append(t.Notes, fmt.Sprintf("The header is in row %d; the text above it is not read.", h.number))
	}
	t.Notes = append(t.Notes, h.notes...)
	t.addRows(h, s.records[at+1:], s.separator)
	if len(t.Rows) == 0 {
		return nil, fmt.Errorf("there are no rows below the header in row %d", h.number)
	}
	return t, nil
}

func (t *Table) addRows(h header, records []record, separator byte) {
	records = slices.DeleteFunc(records, func(r record) bool {
		// Joined files repeat their header.
		return slices.Equal(r.cells, h.cells) || r.isComment(len(h.cells))
	})
	style := notation{workbook: separator == 0, semicolons: separator == ';'}
	for _, r := range records {
		for _, j := range h.paramColumns {
			style.observe(r.cell(j))
		}
	}
	if style.commas {
		t.Notes = append(t.Notes, "Commas in numbers are read as decimal commas: 0,5 is 0.5.")
	}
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
			t.Notes = append(t.Notes, fmt.Sprintf("%s is empty in %s, and takes the case file's value there.", h.params[k], listRows(rows)))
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
		value, err := style.value(r.cell(j))
		if shown := r.shownCell(j); shown != r.cell(j) && isDate(shown) {
			err = fmt.Errorf("%q is a date or time, not a number", shown)
		}
		if err != nil {
			row.Err = fmt.Errorf("%s: %w", h.params[k], err)
			return row
		}
		row.Values[k] = value
	}
	return row
}

func (r record) cell(j int) string {
	if j < len(r.cells) {
		return r.cells[j]
	}
	return ""
}

func (r record) shownCell(j int) string {
	if j < len(r.shown) {
		return r.shown[j]
	}
	return r.cell(j)
}

// used counts the cells up to the last that is not empty.
func (r record) used() int {
	n := len(r.cells)
	for n > 0 && r.cells[n-1] == "" {
		n--
	}
	return n
}

// isComment tells a comment from a row that starts with a label such as #1, or
// with a spreadsheet's #REF!.
func (r record) isComment(columns int) bool {
	first := r.cells[0]
	return strings.HasPrefix(first, "#") && len(r.cells) < columns && !strings.HasSuffix(first, "!") ||
		strings.HasPrefix(first, "# ") && r.used() == 1
}

// listRows returns "row 2", or "rows 2, 5" with the first few numbers.
func listRows(rows []int) string {
	const listed = 5
	if len(rows) == 1 {
		return fmt.Sprint("row ", rows[0])
	}
	text := "rows " + strings.ReplaceAll(strings.Trim(fmt.Sprint(rows[:min(len(rows), listed)]), "[]"), " ", ", ")
	if len(rows) > listed {
		text += fmt.Sprintf(" and %d more", len(rows)-listed)
	}
	return text
}
