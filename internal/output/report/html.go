package report

import (
	"bufio"
	_ "embed"
	"fmt"
	"html"
	"strings"
)

// StyleSheet styles a report's page, and a [Pane].
//
//go:embed style.css
var StyleSheet string

// pageHead forbids scripts and network use, so that a reader need not trust
// the page. The empty icon stops browsers from asking for one.
const pageHead = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>%s</title>
<style>
%s</style>
</head>
<body>
<main>
`

var toneClasses = map[tone]string{good: "good", fair: "fair", doubtful: "doubtful", bad: "bad", strong: "strong"}

func writeHTML(out *bufio.Writer, d *document) {
	fmt.Fprintf(out, pageHead, htmlText(d.title), StyleSheet)
	for b := range d.all {
		htmlBlocks(out, []block{b})
	}
	out.WriteString("</main>\n</body>\n</html>\n")
}

func htmlBlocks(out *bufio.Writer, blocks []block) {
	for _, b := range blocks {
		switch b := b.(type) {
		case heading:
			id := ""
			if b.anchor != "" {
				id = ` id="` + htmlText(b.anchor) + `"`
			}
			fmt.Fprintf(out, "<h%d%s>%s</h%[1]d>\n", b.level, id, htmlSpan(b.text))
		case paragraph:
			fmt.Fprintf(out, "<p>%s</p>\n", htmlSpan(span(b)))
		case code:
			fmt.Fprintln(out, htmlCode(string(b)))
		case list:
			htmlList(out, b)
		case fields:
			htmlFields(out, b)
		case *table:
			htmlTable(out, b)
		case markup:
			fmt.Fprintln(out, string(b))
		default:
			panic(fmt.Sprintf("report: unknown block %T", b))
		}
	}
}

func htmlCode(text string) string {
	return "<pre>" + html.EscapeString(strings.TrimRight(Printable(text), "\n")) + "</pre>"
}

func htmlList(out *bufio.Writer, items list) {
	out.WriteString("<ul>\n")
	for _, item := range items {
		fmt.Fprintf(out, "<li>%s</li>\n", htmlText(item))
	}
	out.WriteString("</ul>\n")
}

func htmlFields(out *bufio.Writer, all fields) {
	out.WriteString("<dl>\n")
	for _, f := range all {
		if f.label != "" {
			fmt.Fprintf(out, "<dt>%s</dt>", htmlText(f.label))
		}
		out.WriteString("<dd>" + htmlSpan(f.value))
		if f.steps != nil {
			htmlProof(out, f.steps)
		}
		out.WriteString("</dd>\n")
	}
	out.WriteString("</dl>\n")
}

var columnClasses = [...]string{labelColumn: "", numberColumn: ` class="number"`, textColumn: ` class="text"`}

func htmlTable(out *bufio.Writer, t *table) {
	// On a phone, the rows of an index to the page wrap, and its numbers take their names along.
	class := ""
	index := len(t.rows) > 0 && t.rows[0][0].link != ""
	if index {
		class = ` class="index"`
	}
	fmt.Fprintf(out, `<div class="scroll"><table%s>`+"\n", class)
	if t.hasHeader() {
		out.WriteString("<thead><tr>")
		for _, c := range t.columns {
			fmt.Fprintf(out, `<th scope="col"%s>%s</th>`, columnClasses[c.kind], htmlText(c.name))
		}
		out.WriteString("</tr></thead>\n")
	}
	for _, row := range t.rows {
		out.WriteString("<tr>")
		for j, cell := range row {
			attributes := columnClasses[t.columns[j].kind]
			if index && t.columns[j].kind == numberColumn {
				attributes += ` data-name="` + htmlText(t.columns[j].name) + `"`
			}
			fmt.Fprintf(out, "<td%s>%s</td>", attributes, htmlSpan(cell))
		}
		out.WriteString("</tr>\n")
	}
	out.WriteString("</table></div>\n")
}

func htmlSpan(s span) string {
	text := htmlText(s.text)
	if s.tone == verbatim {
		text = "<code>" + text + "</code>"
	} else if s.tone != plain {
		text = `<span class="` + toneClasses[s.tone] + `">` + text + "</span>"
	}
	if s.link != "" {
		text = `<a href="#` + htmlText(s.link) + `">` + text + "</a>"
	}
	return text
}

// htmlText escapes text for an element or a quoted attribute, in HTML, SVG or MathML.
func htmlText(text string) string { return html.EscapeString(oneLine(text)) }
