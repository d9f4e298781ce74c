package report

import (
	"encoding/csv"
	"io"
	"iter"
	"strconv"
	"strings"
	"unicode/utf8"
)

func writeCSV(w io.Writer, records iter.Seq[[]string]) error {
	out := csv.NewWriter(w)
	var row []string
	for record := range records {
		row = row[:0]
		for _, cell := range record {
			row = append(row, quoteFormula(oneLine(cell)))
		}
		if err := out.Write(row); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// quoteFormula puts an apostrophe before a cell that a spreadsheet would otherwise
// run as a formula. Signed numbers stay as they are.
func quoteFormula(cell string) string {
	first, _ := utf8.DecodeRuneInString(strings.TrimLeft(cell, " "))
	if !strings.ContainsRune("=+-@＝＋－＠", first) || isDecimal(cell) {
		return cell
	}
	return "'" + cell
}

func isDecimal(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil && strings.Trim(text, "0123456789+-.eE") == ""
}
