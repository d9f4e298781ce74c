package paramtable

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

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
	// stored has an entry for each cell of a workbook, and is nil for a text file.
	stored []workbookCell
	// quoted says that the first cell stood in quotes.
	quoted bool
}

type workbookCell struct {
	// shown is the cell as its format shows it.
	shown   string
	kind    cellKind
	formula bool
}

type cellKind uint8

const (
	textCell cellKind = iota
	numberCell
	dateCell
	truthCell
	// An uncomputedCell has a formula and no value.
	uncomputedCell
	// A staleCell has a formula, in a workbook that asks to be recalculated.
	staleCell
)

// IsWorkbook reports whether a file's contents are those of a workbook, old or new, and not text.
func IsWorkbook(src []byte) bool {
	return bytes.HasPrefix(src, []byte("PK\x03\x04")) || bytes.HasPrefix(src, []byte("\xd0\xcf\x11\xe0"))
}

// split cuts a file into cells. Where there is a choice of sheets or of
// separators, it takes the one whose top rows have the highest score.
func split(src []byte, score func([]record) int) (sheet, error) {
	switch {
	case len(src) > MaxBytes:
		return sheet{}, fmt.Errorf("the file is over the limit of %d MB", MaxBytes>>20)
	case !IsWorkbook(src):
		return splitText(src, score)
	case src[0] == 'P':
		return splitWorkbook(src, score)
	}
	return sheet{}, errors.New("this is an old .xls workbook, or one with a password; save it as .xlsx or CSV")
}

func (r record) cell(j int) string {
	if j < len(r.cells) {
		return r.cells[j]
	}
	return ""
}

func (r record) storedCell(j int) workbookCell {
	if j < len(r.stored) {
		return r.stored[j]
	}
	return workbookCell{}
}

func (r record) shownCell(j int) string { return cmp.Or(r.storedCell(j).shown, r.cell(j)) }

// holdsNumber reports whether a cell is meant as a number, even if it cannot be used as one.
func (r record) holdsNumber(j int) bool {
	kind := r.storedCell(j).kind
	top, bottom, isFraction := strings.Cut(r.cell(j), "/")
	return kind != textCell && !(kind == staleCell && isWord(r.cell(j))) ||
		isNumber(top) && (!isFraction || isNumber(bottom))
}

// used counts the cells up to the last that is not empty.
func (r record) used() int {
	n := len(r.cells)
	for n > 0 && r.cells[n-1] == "" {
		n--
	}
	return n
}

// columnHoldsNumber reports whether any of the records has a number in column j.
func columnHoldsNumber(records []record, j int) bool {
	return slices.ContainsFunc(records, func(r record) bool { return r.holdsNumber(j) })
}

// listRows returns "row 2", or "rows 2, 5" with the first few numbers. The noun may also be "column".
func listRows(noun string, numbers []int) string {
	const listed = 5
	if len(numbers) == 1 {
		return fmt.Sprint(noun, " ", numbers[0])
	}
	first := strings.Trim(fmt.Sprint(numbers[:min(len(numbers), listed)]), "[]")
	text := noun + "s " + strings.ReplaceAll(first, " ", ", ")
	if len(numbers) > listed {
		text += fmt.Sprintf(" and %d more", len(numbers)-listed)
	}
	return text
}
