package paramtable

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// A notation is how a table writes its numbers.
type notation struct {
	// points and commas say that some number surely has that decimal mark.
	points, commas bool
	// semicolons separate cells mostly where the comma is the decimal mark.
	semicolons bool
}

// A numeral is a number's text in parts.
type numeral struct {
	sign, whole, fraction string
	// mark is the decimal mark, or 0 if there is none.
	mark     byte
	exponent int
	// doubtful says that the mark could also separate thousands, as in 1,234.
	doubtful bool
}

// observe takes account of cell j of a record. A workbook stores a number with
// a point however it shows it, so only its text tells anything.
func (n *notation) observe(r record, j int) {
	if num, ok := parseNumeral(r.cell(j)); ok && !num.doubtful && r.storedCell(j).kind == textCell {
		n.points = n.points || num.mark == '.'
		n.commas = n.commas || num.mark == ','
	}
}

func (n notation) notes() []string {
	if n.commas {
		return []string{"Commas in numbers are read as decimal commas: 0,5 is 0.5."}
	}
	return nil
}

// isMissing knows what R, pandas and spreadsheets write for no value.
func isMissing(cell string) bool {
	return slices.Contains([]string{"NA", "N/A", "#N/A", "NAN"}, strings.ToUpper(cell))
}

// value returns the value of cell j of a record, as [Row] holds it.
func (n notation) value(r record, j int) (string, error) {
	const remedy = "open the file in a spreadsheet and save it"
	cell, kind := r.cell(j), r.storedCell(j).kind
	switch {
	case len(cell) > maxCellBytes:
		return "", fmt.Errorf("the cell is over the limit of %d characters", maxCellBytes)
	case kind == dateCell:
		// A spreadsheet turns 1/2 into a date, and stores it as a count of days.
		return "", fmt.Errorf("%q is a date or time, not a number", cell)
	case kind == truthCell, cell == "TRUE", cell == "FALSE":
		return "", fmt.Errorf("%s is a truth value, not a number; write 1 or 0", cell)
	case kind == staleCell:
		return "", fmt.Errorf("its formula may not give the stored %s, as the workbook asks to be recalculated; %s",
			cell, remedy)
	case strings.HasPrefix(cell, "="):
		return "", fmt.Errorf("%q is a formula with no stored value; %s", cell, remedy)
	case isMissing(cell):
		return "", fmt.Errorf("%q marks a missing value; leave the cell empty to take the case file's", cell)
	}
	cell = width.Fold.String(cell)
	if cell == "" || isWord(cell) {
		return cell, nil
	}
	if p, q, ok := strings.Cut(cell, "/"); ok {
		top, okTop := parseNumeral(strings.TrimSpace(p))
		bottom := strings.TrimLeft(strings.TrimSpace(q), "0")
		if okTop && top.mark == 0 && top.exponent == 0 && isDigits(bottom) {
			return top.String() + "/" + bottom, nil
		}
	}
	num, ok := parseNumeral(cell)
	switch {
	case !ok:
		return "", fmt.Errorf("%q is not a number", cell)
	case num.doubtful && kind != numberCell && !n.settles(num.mark):
		return "", fmt.Errorf("%q is ambiguous, as %q may be a decimal mark or separate thousands; write %[3]s%[4]s or %[3]s.%[4]s0",
			cell, num.mark, num.sign+num.whole, num.fraction)
	}
	text := num.String()
	if x, _ := strconv.ParseFloat(text, 64); math.IsInf(x, 0) || x == 0 && strings.Trim(num.whole+num.fraction, "0") != "" {
		return "", fmt.Errorf("%q is beyond the range of floating point", cell)
	}
	return text, nil
}

// settles reports whether the rest of the table shows the mark to be its decimal mark.
func (n notation) settles(mark byte) bool {
	if mark == ',' {
		return n.commas && !n.points
	}
	return !n.commas && (n.points || !n.semicolons)
}

func (n numeral) String() string {
	text := strings.TrimLeft(n.whole, "0")
	if text == "" {
		text = "0"
	}
	if n.fraction != "" {
		text += "." + n.fraction
	}
	if n.exponent != 0 {
		text += "e" + strconv.Itoa(n.exponent)
	}
	return n.sign + text
}

// plainForms respells the minus signs and thousands separators of typesetting and of other locales.
var plainForms = strings.NewReplacer("−", "-", "–", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", " ", "'", " ", "E", "e")

// parseNumeral reads forms such as -1.5e3, 0,5, 1,234.5, 1 234,5 and 18%.
func parseNumeral(cell string) (n numeral, ok bool) {
	if len(cell) > maxCellBytes {
		return n, false
	}
	text, percent := strings.CutSuffix(plainForms.Replace(width.Fold.String(cell)), "%")
	text = strings.TrimSpace(text)
	if rest, negative := strings.CutPrefix(text, "-"); negative {
		n.sign, text = "-", rest
	} else {
		text = strings.TrimPrefix(text, "+")
	}
	text, power, scaled := strings.Cut(text, "e")
	if scaled {
		exponent, err := strconv.ParseInt(power, 10, 16)
		if err != nil {
			return n, false
		}
		n.exponent = int(exponent)
	}
	if percent {
		n.exponent -= 2
	}
	// The last mark is the decimal mark, unless it occurs twice.
	if i := strings.LastIndexAny(text, ".,"); i >= 0 && strings.IndexByte(text, text[i]) == i {
		text, n.mark, n.fraction = text[:i], text[i], text[i+1:]
		n.doubtful = !scaled && len(n.fraction) == 3 && leadsThousands(text)
	}
	n.whole = ungrouped(text)
	return n, isDigits(n.whole + n.fraction)
}

// ungrouped removes the thousands separators from a whole number, if they are
// all alike and in their places.
func ungrouped(text string) string {
	i := strings.IndexAny(text, "., ")
	if i < 0 {
		return text
	}
	groups := strings.Split(text, text[i:i+1])
	for _, group := range groups[1:] {
		if len(group) != 3 || !leadsThousands(groups[0]) {
			return text
		}
	}
	return strings.Join(groups, "")
}

func leadsThousands(text string) bool { return isDigits(text) && len(text) <= 3 && text[0] != '0' }

func isDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

func isNumber(cell string) bool {
	_, ok := parseNumeral(cell)
	return ok
}

func isWord(cell string) bool {
	for i, r := range cell {
		if !unicode.IsLetter(r) && (i == 0 || r != '_' && !unicode.IsNumber(r)) {
			return false
		}
	}
	return true
}
