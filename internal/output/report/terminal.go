package report

import (
	"bufio"
	"fmt"
	"strings"

	"github.com/verdict/verdict/internal/model/proof"
)

// A Screen is where the table format is shown.
type Screen struct {
	// Width is the number of columns, or 0 if it is not known.
	Width int
	// Color allows ANSI colours.
	Color bool
}

// Lines are at most maxWidth columns wide, since longer ones are hard to read.
// Below minWidth no layout helps, and the terminal may fold the lines.
const (
	minWidth = 40
	maxWidth = 100
)

const ansiReset = "\x1b[0m"

var ansiCodes = map[tone]string{good: "32", fair: "36", doubtful: "33", bad: "31", strong: "1"}

type terminal struct {
	out *bufio.Writer
	Screen
	wholeProofs bool
}

func writeTerminal(out *bufio.Writer, d *document, screen Screen) {
	if screen.Width <= 0 {
		screen.Width = maxWidth
	}
	screen.Width = min(max(screen.Width, minWidth), maxWidth)
	t := terminal{out, screen, d.wholeProofs}
	var previous block
	for b := range d.all {
		if _, hidden := b.(markup); hidden {
			continue
		}
		// A minor heading sits directly on what it heads.
		if h, ok := previous.(heading); previous != nil && !(ok && h.level > 2) {
			out.WriteByte('\n')
		}
		previous = b
		t.block(b)
	}
}

func (t terminal) block(b block) {
	switch b := b.(type) {
	case heading:
		t.heading(b)
	case paragraph:
		t.hanging("", span(b))
	case code:
		fmt.Fprintln(t.out, strings.TrimRight(Printable(string(b)), "\n"))
	case list:
		for _, item := range b {
			t.hanging("- ", span{text: item})
		}
	case fields:
		t.fields(b)
	case *table:
		t.table(b)
	}
}

func (t terminal) heading(h heading) {
	longest := 0
	for _, line := range wrap(oneLine(h.text.text), t.Width) {
		fmt.Fprintln(t.out, t.paint(line, strong))
		longest = max(longest, width(line))
	}
	if h.level <= 2 {
		fmt.Fprintln(t.out, strings.Repeat("=-"[h.level-1:h.level], longest))
	}
}

// hanging writes the lead and then the text, whose further lines line up with its first.
func (t terminal) hanging(lead string, s span) {
	lines := []string{oneLine(s.text)}
	if s.tone != verbatim {
		lines = wrap(lines[0], max(t.Width-width(lead), minWidth/2))
	}
	for _, line := range lines {
		fmt.Fprintln(t.out, strings.TrimRight(lead+t.paint(line, s.tone), " "))
		lead = blank(lead)
	}
}

func (t terminal) fields(all fields) {
	longest := 0
	for _, f := range all {
		longest = max(longest, width(oneLine(f.label)))
	}
	for _, f := range all {
		label := oneLine(f.label)
		lead := "  " + label + strings.Repeat(" ", longest-width(label)+2)
		if f.steps == nil {
			t.hanging(lead, f.value)
		}
		// A dash could be taken for the minus sign of a formula that runs on.
		plainProof(proof.WriteOut(f.steps, t.wholeProofs), "•", func(marker, text string) {
			t.hanging(lead+marker, span{text: text})
			lead = blank(lead)
		})
	}
}

func (t terminal) paint(text string, tone tone) string {
	if !t.Color || ansiCodes[tone] == "" || text == "" {
		return text
	}
	return "\x1b[" + ansiCodes[tone] + "m" + text + ansiReset
}

// blank returns spaces as wide as the text.
func blank(text string) string { return strings.Repeat(" ", width(text)) }
