package paramtable

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// totals lists what spreadsheets and their users call a row of sums.
var totals = []string{
	"total", "totals", "grand total", "subtotal", "sum", "totale", "totaal", "somme", "suma", "summe", "gesamt",
	"итого", "合计", "总计", "合計",
}

// dataRows returns the rows below the header that are sets of values, and notes on the others.
func (h header) dataRows(records []record, separator byte) (kept []record, notes []string, err error) {
	var comments, sums []int
	kept = slices.DeleteFunc(records, func(r record) bool {
		switch {
		case slices.Equal(r.cells, h.cells): // Joined files repeat their header.
		case h.isComment(r, separator):
			comments = append(comments, r.number)
		case h.isTotal(r):
			sums = append(sums, r.number)
		default:
			return false
		}
		return true
	})
	if len(kept) > 1 && h.isUnits(kept[0], kept[1:]) {
		for k, j := range h.paramColumns {
			if err := checkUnit(h.params[k], kept[0].cell(j)); err != nil {
				return nil, nil, fmt.Errorf("row %d: %w", kept[0].number, err)
			}
		}
		notes = append(notes, fmt.Sprintf("Row %d is skipped as a row of units; no value is converted.", kept[0].number))
		kept = kept[1:]
	}
	if len(comments) > 0 {
		notes = append(notes, fmt.Sprintf("Skipped as a comment: %s.", listRows("row", comments)))
	}
	if len(sums) > 0 {
		notes = append(notes, fmt.Sprintf("Skipped as a total of other rows: %s.", listRows("row", sums)))
	}
	return kept, notes, nil
}

// isComment tells a comment from a row that starts with a label such as #1, or with a spreadsheet's #REF!.
func (h header) isComment(r record, separator byte) bool {
	first := r.cells[0]
	switch {
	case !strings.HasPrefix(first, "#") || r.quoted || isErrorValue(first):
		return false
	case first == "#" && separator == ' ', strings.HasPrefix(first, "# ") && r.used() == 1:
		return true
	}
	return len(r.cells) < len(h.cells) && !slices.ContainsFunc(h.paramColumns, r.holdsNumber)
}

func isErrorValue(cell string) bool {
	return cell == strings.ToUpper(cell) && (cell == "#N/A" || strings.HasSuffix(cell, "!") || cell == "#NAME?")
}

// isTotal reports whether the first cell that is not empty says "Total". Under
// a choice, that could be the label of an alternative such as sum.
func (h header) isTotal(r record) bool {
	j := slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" })
	couldBeChoice := r.cells[j] == strings.ToLower(r.cells[j]) && slices.Contains(h.paramColumns, j)
	return saysTotal(r.cells[j]) && !couldBeChoice
}

func saysTotal(cell string) bool {
	return slices.Contains(totals, strings.ToLower(strings.TrimRight(cell, ":： ")))
}

// isUnits reports whether the parameters' cells of a row are all like "1/year" or "-", with numbers below them.
func (h header) isUnits(r record, below []record) bool {
	// Dashes beside a label are missing values.
	unlabelled := !slices.ContainsFunc(h.labelColumns, func(j int) bool { return strings.Trim(r.cell(j), "-–—") != "" })
	found := false
	for _, j := range h.paramColumns {
		cell := r.cell(j)
		switch {
		case cell == "":
		case !looksLikeUnit(cell) || r.holdsNumber(j):
			return false
		case (unlabelled || strings.Trim(cell, "-–—") != "") && columnHoldsNumber(below, j):
			found = true
		}
	}
	return found
}

func looksLikeUnit(cell string) bool {
	if isMissing(cell) || cell == "pi" || cell == "π" || strings.ContainsAny(cell[:1], "#=?") {
		return false
	}
	// A cell that starts with a digit is more likely a mistyped number.
	rest := []rune(strings.TrimLeft(strings.TrimPrefix(cell, "1/"), "-+.−<>~≈ "))
	return len(rest) == 0 || !unicode.IsDigit(rest[0])
}

// checkUnit refuses a unit that changes what the numbers mean whatever the model's units are.
func checkUnit(param, unit string) error {
	for _, scale := range [...]string{"%", "‰", "percent", "per cent", "10", "000", "thousand", "million"} {
		if strings.Contains(strings.ToLower(unit), scale) {
			return fmt.Errorf("the unit %q scales the values of %s; write them in full, or as 18%%, and delete the unit",
				unit, param)
		}
	}
	return nil
}

// aligned returns the header with its names over the right columns. R writes no
// name over its row names, and NumPy writes a # before its first name.
func aligned(h record, below []record, separator byte) (record, []string) {
	if separator == 0 || len(below) == 0 {
		return h, nil
	}
	shorter, longer, quoted, counted := true, true, h.quoted, true
	for i, r := range below {
		if r.cells[0] == "#" {
			continue
		}
		shorter = shorter && len(r.cells) == len(h.cells)-1
		longer = longer && len(r.cells) == len(h.cells)+1 && r.used() == len(r.cells)
		quoted = quoted && r.quoted
		counted = counted && (r.cells[0] == strconv.Itoa(i) || r.cells[0] == strconv.Itoa(i+1) || !isNumber(r.cells[0]))
	}
	switch {
	case shorter && h.cells[0] == "#" && separator == ' ':
		h.cells = h.cells[1:]
	// Between commas, the cell too many could come of a decimal comma.
	case longer && (quoted || counted && separator != ','):
		h.cells = slices.Concat([]string{"row name"}, h.cells)
		return h, []string{"Each row has one cell more than the header, so its first is read as its name, as R writes it."}
	}
	return h, nil
}
