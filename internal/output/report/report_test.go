package report

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/verdict/verdict/internal/model/proof"
)

// canned is a Report made of its three descriptions.
type canned struct {
	doc   document
	rows  [][]string
	value any
}

func (c *canned) document() *document { return &c.doc }
func (c *canned) records() [][]string { return c.rows }
func (c *canned) json() any           { return c.value }

type fataler interface{ Fatal(...any) }

func render(t fataler, r Report, format Format, screen Screen) string {
	var out strings.Builder
	if err := Write(&out, r, format, screen); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func ofBlocks(blocks ...block) Report { return &canned{doc: document{blocks: blocks}} }

func specimen() Report {
	t := &table{columns: []column{{"λ", labelColumn}, {"R0", numberColumn}, {"remark", textColumn}}}
	t.add(spans("γ1", "-1.5", "a remark that is too long for one line of this screen")...)
	t.add(span{text: "b", tone: bad}, span{text: "10"}, span{})
	return ofBlocks(
		heading{level: 1, text: span{text: "Title"}},
		t,
		heading{level: 3, text: span{text: "Minor"}},
		fields{{label: "Proof", steps: []proof.Step{proof.Say("One."), proof.Say("Two.")}}, {label: "Run", value: span{text: "a | b", tone: verbatim}}},
		markup("<hr>"),
		code("x*y\n"),
	)
}

func TestTerminal(t *testing.T) {
	const want = `Title
=====

λ     R0  remark
--  ----  ------------------------------
γ1  -1.5  a remark that is too long for
          one line of this screen
b     10

Minor
  Proof  1. One.
         2. Two.
  Run    a | b

x*y
`
	if got := render(t, specimen(), Table, Screen{Width: 40}); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	coloured := render(t, specimen(), Table, Screen{Width: 40, Color: true})
	if !strings.Contains(coloured, "\x1b[31mb\x1b[0m") {
		t.Errorf("no colour in %q", coloured)
	}
	if got := strings.NewReplacer("\x1b[31m", "", "\x1b[1m", "", "\x1b[0m", "").Replace(coloured); got != want {
		t.Errorf("colour changes the layout: %q", got)
	}
}

func TestMarkdown(t *testing.T) {
	want := strings.ReplaceAll(`# Title

| λ     |   R0 | remark                                                |
|:------|-----:|:------------------------------------------------------|
| γ1    | -1.5 | a remark that is too long for one line of this screen |
| **b** |   10 |                                                       |

### Minor

- **Proof:**
  1. One.
  2. Two.
- **Run:** 'a | b'

'''
x*y
'''
`, "'", "`")
	if got := render(t, specimen(), Markdown, Screen{}); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestMarkdownText(t *testing.T) {
	for text, want := range map[string]string{
		"a*b*c":            `a\*b\*c`,
		"<script>":         "&lt;script>",
		"0 < a <= 1":       "0 < a <= 1",
		"![x](http://a.b)": `!\[x\](http://a.b)`,
		"1. first":         `1\. first`,
		"1.5":              "1.5",
		"- item":           `\- item`,
		"-0.5":             "-0.5",
		"> a | b\n# c":     `\> a \| b \# c`,
	} {
		if got := markdownText(text); got != want {
			t.Errorf("markdownText(%q) = %q, want %q", text, got, want)
		}
	}
}

// Whatever the table, no line is too wide and no character is lost.
func TestTablesFit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		screen := rapid.IntRange(minWidth, 140).Draw(t, "screen")
		cell := rapid.StringOfN(rapid.RuneFrom([]rune("xxxxγ界 ")), 0, 70, -1)
		tab := &table{}
		for range rapid.IntRange(1, 9).Draw(t, "columns") {
			tab.columns = append(tab.columns, column{"name", columnKind(rapid.IntRange(0, 2).Draw(t, "kind"))})
		}
		written := 0
		for range rapid.IntRange(0, 3).Draw(t, "rows") {
			row := spans("first")
			for range tab.columns[1:] {
				row = append(row, span{text: cell.Draw(t, "cell")})
				written += strings.Count(row[len(row)-1].text, "x")
			}
			tab.add(row...)
		}
		got := render(t, ofBlocks(tab), Table, Screen{Width: screen})
		for line := range strings.SplitSeq(got, "\n") {
			if width(line) > min(screen, maxWidth) {
				t.Fatalf("too wide: %q", line)
			}
		}
		if strings.Count(got, "x") != written {
			t.Fatalf("text was lost:\n%s", got)
		}
	})
}

func longTable(rows int) Report {
	t := &table{columns: []column{{"row", numberColumn}, {"site", labelColumn}, {"R0", numberColumn}, {"J", numberColumn}, {"stability", labelColumn}}}
	for i := range rows {
		t.add(spans(strconv.Itoa(i), "pond", number(float64(i)/7), number(float64(i)/3), "stable")...)
	}
	return ofBlocks(t)
}

func TestLongTables(t *testing.T) {
	const rows = 2*chunkRows + 1
	for _, format := range []Format{Table, Markdown} {
		lines := strings.Split(strings.TrimSpace(render(t, longTable(rows), format, Screen{})), "\n")
		if len(lines) != rows+2 {
			t.Fatalf("%s: %d lines, want %d", format, len(lines), rows+2)
		}
		if format == Table && strings.Index(lines[2], "stable") != strings.Index(lines[rows+1], "stable") {
			t.Errorf("columns drift:\n%s\n%s", lines[2], lines[rows+1])
		}
	}
}

func BenchmarkLongTable(b *testing.B) {
	r := longTable(100_000)
	for _, format := range []Format{Table, Markdown, HTML} {
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				if err := Write(io.Discard, r, format, Screen{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestTextStaysText(t *testing.T) {
	const text = "<script>\x1b[2J\r\u202e\x9b"
	s := span{text: text, link: `"><script>`}
	r := &canned{rows: [][]string{{text}}, doc: document{title: text, blocks: []block{
		heading{level: 1, text: s, anchor: s.link}, paragraph(s), list{text},
		fields{{label: text, value: s}}, &table{[]column{{name: text}}, [][]span{{s}}},
	}}}
	for _, format := range []Format{Table, CSV, Markdown, HTML} {
		got := render(t, r, format, Screen{})
		if strings.ContainsAny(got, "\x1b\r\u202e") || strings.Contains(got, "\x9b") {
			t.Errorf("%s keeps a control character: %q", format, got)
		}
		if (format == Markdown || format == HTML) && strings.Contains(got, "<script") {
			t.Errorf("%s keeps a tag: %q", format, got)
		}
	}
}

func TestCSVHoldsNoFormulas(t *testing.T) {
	cells := []string{"=1+1", " =1", "\t@A1", "+A1", "-2+3", "-inf", "＝1", "-1.5e-9", "+3", "a=b", `a,"b"`, ""}
	want := []string{"'=1+1", "' =1", "' @A1", "'+A1", "'-2+3", "'-inf", "'＝1", "-1.5e-9", "+3", "a=b", `a,"b"`, ""}
	got, err := csv.NewReader(strings.NewReader(render(t, &canned{rows: [][]string{cells}}, CSV, Screen{}))).Read()
	if err != nil || fmt.Sprintf("%q", got) != fmt.Sprintf("%q", want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestJSON(t *testing.T) {
	var o jsonObject[jsonFloat]
	o.add("z<", 1e-9)
	o.add("a", jsonFloat(math.NaN()))
	o.add("m", jsonFloat(math.Inf(-1)))
	const want = "{\n  \"z<\": 1e-9,\n  \"a\": null,\n  \"m\": null\n}\n"
	if got := render(t, &canned{value: o}, JSON, Screen{}); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestNumbers(t *testing.T) {
	for _, c := range [][2]string{
		{number(100.0 / 17), "5.882352941"},
		{number(math.Copysign(0, -1)), "0"},
		{number(1e9), "1e9"},
		{number(math.NaN()), "undefined"},
		{digits(12345, 3), "12300"},
		{digits(0.99996, 3), "1"},
		{digits(-0.00012345, 2), "-0.00012"},
		{digits(2.5e-10, 3), "2.5e-10"},
		{digits(math.MaxFloat64, 1), "2e308"},
		{grouped(-100000), "-100,000"},
		{counted(1234567, "sample"), "1,234,567 samples"},
		{counted(1, "sample"), "1 sample"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		x := rapid.Float64().Draw(t, "x")
		if back, err := strconv.ParseFloat(fullNumber(x), 64); err != nil || back != x {
			t.Fatalf("%v prints as %s", x, fullNumber(x))
		}
	})
}
