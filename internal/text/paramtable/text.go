package paramtable

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/verdict/verdict/internal/text/decode"
)

// separators are tried in this order. A space stands for any run of spaces and tabs.
const separators = "\t;,| "

// surely is a score so high that no title could have it.
const surely = maxCells

// sniffBytes is how much of a file is searched for its header.
const sniffBytes = 256 << 10

// splitText splits a text file at the separator under which its top rows have the highest score.
func splitText(src []byte, score func([]record) int) (sheet, error) {
	text, err := decode.Text(src)
	if err != nil {
		return sheet{}, err
	}
	if strings.Count(text, "\n") > maxRows+maxTitleRows {
		return sheet{}, errRows
	}
	s := sheet{separator: separators[0]}
	if decode.IsLegacy(src) {
		s.notes = []string{"The file is not in UTF-8, and is read as Windows-1252."}
	}
	// Excel reads a first line such as sep=; as the choice of separator.
	first, _, _ := strings.Cut(text, "\n")
	if named, ok := strings.CutPrefix(strings.Trim(first, `"`), "sep="); ok && len(named) == 1 && strings.Contains(separators, named) {
		s.separator, text = named[0], text[len(first):]
	} else {
		// Where no plain comma or semicolon occurs, the full-width ones of East Asian text separate cells.
		if !strings.ContainsAny(text, ",;\t|") {
			text = strings.NewReplacer("，", ",", "；", ";").Replace(text)
		}
		s.separator = chooseSeparator(text[:min(len(text), sniffBytes)], score)
	}
	if s.separator != ' ' && strings.Count(text, string(s.separator))+strings.Count(text, "\n") > maxCells {
		return s, errCells
	}
	s.records, err = splitRecords(text, s.separator)
	return s, err
}

func chooseSeparator(top string, score func([]record) int) byte {
	chosen, best := separators[0], 0
	for _, separator := range []byte(separators) {
		// An error may come of the cut, and is otherwise found when the whole text is split.
		records, _ := splitRecords(top, separator)
		n := score(records)
		// The words of a title can look like a header split at spaces.
		if n > best && (separator != ' ' || best == 0 || n >= surely) {
			chosen, best = separator, n
		}
	}
	return chosen
}

// isRule reports whether a row only draws a line, as under the header of a Markdown table, or fences the table in.
func (r record) isRule() bool {
	if strings.HasPrefix(r.cells[0], "```") {
		return true
	}
	for _, cell := range r.cells {
		if strings.Trim(cell, "-=:+| ") != "" {
			return false
		}
	}
	line := strings.Join(r.cells, " ")
	return strings.Contains(line, "---") || strings.Contains(line, "===") || strings.ContainsAny(line, ":")
}

// withoutMarkup strips a cell of a Markdown table of the marks for emphasis, code and mathematics.
func withoutMarkup(cell string) string {
	for len(cell) > 2 && cell[0] == cell[len(cell)-1] && strings.ContainsAny(cell[:1], "*_`$") && cell != "```" {
		cell = cell[1 : len(cell)-1]
	}
	return strings.TrimSpace(strings.ReplaceAll(cell, `\_`, "_"))
}

// splitRecords returns the rows that are not empty, up to any error. It follows
// RFC 4180, but unlike encoding/csv it takes padding around a quoted cell and
// a quote within a bare one, while still refusing a quote that is never closed.
func splitRecords(text string, separator byte) ([]record, error) {
	padding := func(r rune) bool { return isPadding(r) && r != '\n' && (separator == ' ' || r != rune(separator)) }
	ends := string(separator) + "\n"
	if separator == ' ' {
		ends += "\t"
	}
	var records []record
	line, cells := 1, 0
	r := record{number: line}
	for text != "" || r.cells != nil {
		text = strings.TrimLeftFunc(text, padding)
		var cell string
		if strings.HasPrefix(text, `"`) {
			r.quoted = r.quoted || r.cells == nil
			var closed bool
			if cell, text, closed = cutQuoted(text); !closed {
				return records, fmt.Errorf("row %d: a quote is never closed", line)
			}
			// On one line, as in "Big" pond, what follows the quote is more of the cell.
			if rest := strings.TrimLeftFunc(text, padding); strings.Contains(cell, "\n") && separator != ' ' && rest != "" && !strings.Contains(ends, rest[:1]) {
				return records, fmt.Errorf("row %d: a quote is not closed at the end of its cell", line)
			}
		}
		end := strings.IndexAny(text, ends)
		if end < 0 {
			end = len(text)
		}
		line += strings.Count(cell, "\n")
		cell = strings.TrimFunc(cell+text[:end], isPadding)
		if separator == '|' {
			cell = withoutMarkup(cell)
		}
		r.cells = append(r.cells, cell)
		if cells++; cells > maxCells {
			return records, errCells
		}
		text = text[end:]
		if text == "" || text[0] == '\n' {
			// Markdown needs only one hyphen in each cell of the line under its header.
			underline := separator == '|' && len(records) == 1 && strings.Trim(strings.Join(r.cells, ""), "-") == ""
			if r.used() > 0 && !r.isRule() && !underline {
				records = append(records, r)
			}
			line++
			r = record{number: line}
		}
		text = text[min(1, len(text)):]
	}
	return records, nil
}

// cutQuoted reads the quoted string that text starts with, in which "" is a quote.
func cutQuoted(text string) (cell, rest string, closed bool) {
	for i := 1; i < len(text); i++ {
		if text[i] != '"' {
			continue
		}
		if i++; i == len(text) || text[i] != '"' {
			return strings.ReplaceAll(text[1:i-1], `""`, `"`), text[i:], true
		}
	}
	return "", "", false
}

// isPadding is true of white space and of invisible marks, such as the
// byte-order mark of a joined file and the end-of-file mark of DOS.
func isPadding(r rune) bool {
	return unicode.IsSpace(r) || r == '\x1a' || r > unicode.MaxASCII && unicode.Is(unicode.Cf, r)
}
