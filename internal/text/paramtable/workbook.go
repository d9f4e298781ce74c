package paramtable

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

func unreadable(cause any) error {
	return fmt.Errorf("this is not a readable .xlsx workbook (%v)", cause)
}

// A workbook is read twice over: as stored, since a format may round a
// parameter, and as shown, since a label may be a date.
type workbook struct {
	stored *storage
	shown  *excelize.File
}

// splitWorkbook returns the first visible sheet whose top rows have the highest score.
func splitWorkbook(src []byte, score func([]record) int) (s sheet, err error) {
	// excelize trusts the indices in a workbook, so a damaged one can make it panic.
	defer func() {
		if r := recover(); r != nil {
			err = unreadable(r)
		}
	}()
	var book workbook
	book.shown, err = excelize.OpenReader(bytes.NewReader(src), excelize.Options{UnzipSizeLimit: maxUnzipped})
	if err != nil && strings.Contains(err.Error(), "unzip size exceeds") {
		return s, fmt.Errorf("the workbook's contents are over the limit of %d MB", maxUnzipped>>20)
	} else if err != nil {
		return s, unreadable(err)
	}
	defer book.shown.Close()
	archive, err := zip.NewReader(bytes.NewReader(src), int64(len(src)))
	if err == nil {
		book.stored, err = readStorage(archive)
	}
	if err != nil {
		return s, unreadable(err)
	}
	sheets := slices.DeleteFunc(book.shown.GetSheetList(), func(name string) bool {
		visible, _ := book.shown.GetSheetVisible(name)
		return !visible
	})
	if len(sheets) == 0 {
		return s, unreadable("it has no sheets")
	}
	chosen, best := sheets[0], 0
	if len(sheets) > 1 {
		for _, name := range sheets {
			// A chart sheet has no rows to read.
			top, _ := book.readSheet(name, 2*maxTitleRows)
			if n := score(top); n > best {
				chosen, best = name, n
			}
		}
		s.notes = append(s.notes, fmt.Sprintf("Of the workbook's %d sheets, only %q is read.", len(sheets), chosen))
	}
	s.records, err = book.readSheet(chosen, maxRows+maxTitleRows+1)
	if len(s.records) > maxRows+maxTitleRows {
		return s, errRows
	}
	return s, err
}

// readSheet returns up to limit rows that are not empty.
func (book workbook) readSheet(name string, limit int) ([]record, error) {
	shownRows, err := book.shown.Rows(name)
	if err != nil {
		return nil, err
	}
	defer shownRows.Close()
	var records []record
	number, cells := 0, 0
	end, err := book.stored.scan(name, func(row storedRow) (bool, error) {
		if row.Number > excelize.TotalRows {
			return false, errRows
		}
		var shown []string
		for ; number < row.Number && shownRows.Next(); number++ {
			if shown, err = shownRows.Columns(); err != nil {
				return false, fmt.Errorf("row %d: %w", row.Number, err)
			}
		}
		r, err := book.record(row, shown)
		if cells += len(r.cells); cells > maxCells {
			return false, errCells
		}
		if r.used() > 0 {
			records = append(records, r)
		}
		return len(records) < limit, err
	})
	if err = cmp.Or(err, shownRows.Error()); err != nil {
		return nil, err
	}
	for _, r := range records {
		for j, cell := range r.stored {
			if end.stale && cell.formula && cell.kind != uncomputedCell {
				r.stored[j].kind = staleCell
			}
		}
	}
	return records, fillMerged(records, end.merged)
}

// record joins a row as it is stored and as it is shown.
func (book workbook) record(row storedRow, shown []string) (record, error) {
	r := record{number: row.Number}
	column := 0
	for _, c := range row.Cells {
		column++
		if c.Name != "" {
			var err error
			if column, _, err = excelize.CellNameToCoordinates(c.Name); err != nil {
				return r, unreadable(err)
			}
		}
		cell := workbookCell{kind: book.stored.kindOf(c), formula: c.Formula != nil}
		if column <= len(shown) {
			cell.shown = strings.TrimFunc(shown[column-1], isPadding)
		}
		text := cell.shown
		switch cell.kind {
		case numberCell:
			text = asTyped(c.value())
		case dateCell:
			text = cmp.Or(text, c.value())
		case uncomputedCell:
			text = "=" + cmp.Or(*c.Formula, "…")
		}
		if text != "" {
			r.set(column-1, text, cell)
		}
	}
	return r, nil
}

func (r *record) set(j int, text string, cell workbookCell) {
	for len(r.cells) <= j {
		r.cells, r.stored = append(r.cells, ""), append(r.stored, workbookCell{})
	}
	r.cells[j], r.stored[j] = text, cell
}

// asTyped recovers the 0.1 that Excel stores as 0.10000000000000001.
func asTyped(number string) string {
	const floatDigits = 17
	if x, err := strconv.ParseFloat(number, 64); err == nil && len(number) >= floatDigits && isNumber(number) {
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	return number
}

// fillMerged gives each cell of a merged range the value that its first cell
// stores. Text is copied down only, as a title or a heading may span columns.
func fillMerged(records []record, ranges []string) error {
	filled := 0
	for _, span := range ranges {
		first, last, _ := strings.Cut(span, ":")
		left, top, errFirst := excelize.CellNameToCoordinates(first)
		right, bottom, errLast := excelize.CellNameToCoordinates(last)
		i, found := slices.BinarySearchFunc(records, top, func(r record, n int) int { return r.number - n })
		if errFirst != nil || errLast != nil || !found || records[i].cell(left-1) == "" {
			continue
		}
		text, cell := records[i].cells[left-1], records[i].stored[left-1]
		if cell.kind == textCell && !isNumber(text) {
			right = left
		}
		for ; i < len(records) && records[i].number <= bottom; i++ {
			if filled += max(left, right); filled > maxCells {
				return errCells
			}
			for j := left - 1; j < right; j++ {
				records[i].set(j, text, cell)
			}
		}
	}
	return nil
}
