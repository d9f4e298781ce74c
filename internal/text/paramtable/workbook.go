package paramtable

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/xuri/excelize/v2"
)

// maxInspectedCells is the size up to which a sheet's empty cells are looked
// into, which takes the whole sheet in memory.
const maxInspectedCells = 200_000

// splitWorkbook returns the first visible sheet whose header names the most parameters.
func splitWorkbook(src []byte, params names) (s sheet, err error) {
	unreadable := func(cause any) error { return fmt.Errorf("this is not a readable .xlsx workbook (%v)", cause) }
	// excelize trusts the indices in a workbook, so a damaged one can make it panic.
	defer func() {
		if r := recover(); r != nil {
			err = unreadable(r)
		}
	}()
	book, err := excelize.OpenReader(bytes.NewReader(src), excelize.Options{UnzipSizeLimit: maxUnzipped})
	if err != nil && strings.Contains(err.Error(), "unzip size exceeds") {
		return s, fmt.Errorf("the workbook's contents are over the limit of %d MB", maxUnzipped>>20)
	} else if err != nil {
		return s, unreadable(err)
	}
	defer book.Close()
	sheets := slices.DeleteFunc(book.GetSheetList(), func(name string) bool {
		visible, _ := book.GetSheetVisible(name)
		return !visible
	})
	if len(sheets) == 0 {
		return s, unreadable("it has no sheets")
	}
	chosen, most := sheets[0], 0
	if len(sheets) > 1 {
		for _, name := range sheets {
			// A chart sheet has no rows to read.
			top, _ := readSheet(book, name, maxTitleRows)
			if _, matches := params.findHeader(top); matches > most {
				chosen, most = name, matches
			}
		}
		s.notes = append(s.notes, fmt.Sprintf("Of the workbook's %d sheets, only %q is read.", len(sheets), chosen))
	}
	if s.records, err = readSheet(book, chosen, maxRows+maxTitleRows+1); err != nil {
		return s, err
	}
	if len(s.records) > maxRows+maxTitleRows {
		return s, errRows
	}
	return s, fillBlanks(book, chosen, s.records, params)
}

// readSheet returns up to limit rows that are not empty. It reads each twice:
// as stored, since a format may round a parameter, and as shown, since a label
// may be a date.
func readSheet(book *excelize.File, name string, limit int) ([]record, error) {
	stored, err := book.Rows(name)
	if err != nil {
		return nil, err
	}
	defer stored.Close()
	shown, err := book.Rows(name)
	if err != nil {
		return nil, err
	}
	defer shown.Close()
	var records []record
	for number, cells := 1, 0; len(records) < limit && stored.Next() && shown.Next(); number++ {
		r := record{number: number}
		if r.cells, err = stored.Columns(excelize.Options{RawCellValue: true}); err != nil {
			return nil, fmt.Errorf("row %d: %w", number, err)
		}
		if r.shown, err = shown.Columns(); err != nil {
			return nil, fmt.Errorf("row %d: %w", number, err)
		}
		if cells += len(r.cells); cells > maxCells {
			return nil, errCells
		}
		for j, cell := range r.cells {
			r.cells[j] = asTyped(cell)
		}
		for j, cell := range r.shown {
			r.shown[j] = strings.TrimFunc(cell, isPadding)
		}
		if slices.Equal(r.cells, r.shown) {
			r.shown = nil
		}
		if r.used() > 0 {
			records = append(records, r)
		}
	}
	return records, stored.Error()
}

// asTyped trims a cell, and recovers the 0.1 that Excel stores as 0.10000000000000001.
func asTyped(cell string) string {
	const floatDigits = 17
	cell = strings.TrimFunc(cell, isPadding)
	if x, err := strconv.ParseFloat(cell, 64); err == nil && len(cell) >= floatDigits && isNumber(cell) {
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	return cell
}

// fillBlanks looks into the parameters' cells that seem empty. One may be part
// of a merged cell, or hold a formula that no spreadsheet has computed yet.
func fillBlanks(book *excelize.File, name string, records []record, params names) error {
	at, matches := params.findHeader(records)
	if matches == 0 || len(records)*len(records[at].cells) > maxInspectedCells {
		return nil
	}
	for j, column := range records[at].cells {
		if params.like(column) == nil {
			continue
		}
		for i := at + 1; i < len(records); i++ {
			r := &records[i]
			if r.cell(j) != "" {
				continue
			}
			cell, err := excelize.CoordinatesToCellName(j+1, r.number)
			if err != nil {
				return err
			}
			value, err := book.GetCellValue(name, cell, excelize.Options{RawCellValue: true})
			if err != nil {
				return err
			}
			if formula, _ := book.GetCellFormula(name, cell); value == "" && formula != "" {
				value = "=" + formula
			}
			r.cells = append(r.cells, make([]string, max(0, j+1-len(r.cells)))...)
			r.cells[j] = asTyped(value)
		}
	}
	return nil
}

var datePattern = sync.OnceValue(func() *regexp.Regexp {
	const month = `(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*`
	return regexp.MustCompile(`\d[-/.]\d\d?[-/.]\d|\d:\d\d|^\d\d[-/]\d\d$|\d\.?[- ]` + month + `|` + month + `[- ]\d`)
})

// isDate reports whether a formatted cell shows a date or time. A spreadsheet
// turns 1/2 into a date, and stores it as a count of days.
func isDate(shown string) bool { return !isNumber(shown) && datePattern().MatchString(shown) }
