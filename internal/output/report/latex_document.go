package report

import (
	"bufio"
	"fmt"
	"strings"

	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/output/mathtext"
)

// documentPreamble uses only what every installation of LaTeX has.
const documentPreamble = `\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{3pt}
\setlength{\lineskiplimit}{2pt}
\setlength{\lineskip}{2pt}
\raggedright
% \step{depth}{number}{text} is a step of a proof, and \where starts a definition in it.
\newcommand{\step}[3]{{\leftskip=\dimexpr 2.5em + 1.5em * #1\relax\leavevmode\llap{#2\ }#3\par}}
\newcommand{\where}{\newline\hspace*{1em}}
\begin{document}
`

func writeLaTeX(out *bufio.Writer, d *document) {
	out.WriteString(documentPreamble)
	for b := range d.all {
		switch b := b.(type) {
		case heading:
			fmt.Fprintf(out, "\n\\%ssection*{%s}\n", strings.Repeat("sub", min(b.level, 3)-1), latexSpan(b.text))
		case paragraph:
			fmt.Fprintf(out, "%s\\par\n", latexSpan(span(b)))
		case code:
			out.WriteString("{\\small\\parskip=0pt\\medskip\n")
			for line := range strings.Lines(Printable(string(b))) {
				text := strings.TrimLeft(line, " ")
				indent := float64(len(line)-len(text)) / 2
				fmt.Fprintf(out, "\\hangindent=3em\\hspace*{%gem}%s\\par\n", indent, mathtext.LaTeXCode(text))
			}
			out.WriteString("\\medskip}\n")
		case list:
			for _, item := range b {
				fmt.Fprintf(out, "\\step{0}{--}{%s}\n", latexSpan(span{text: item}))
			}
		case fields:
			for _, f := range b {
				if f.label != "" {
					fmt.Fprintf(out, "\\textbf{%s.} ", latexSpan(span{text: f.label}))
				}
				fmt.Fprintf(out, "%s\\par\n", latexSpan(f.value))
				latexProof(out, proof.WriteOut(f.steps, true), 0)
			}
		case *table:
			latexTable(out, b)
		}
	}
	out.WriteString("\\end{document}\n")
}

func latexTable(out *bufio.Writer, t *table) {
	layout, texts := "", 0
	var header []span
	for _, c := range t.columns {
		layout += [...]string{labelColumn: "l", numberColumn: "r", textColumn: "p"}[c.kind]
		header = append(header, span{text: c.name})
		if c.kind == textColumn {
			texts++
		}
	}
	// The columns that wrap share this much of the line.
	const wrapped = 0.45
	layout = strings.ReplaceAll(layout, "p", fmt.Sprintf(`p{%.2f\linewidth}`, wrapped/float64(max(texts, 1))))
	fmt.Fprintf(out, "\\begin{longtable}[l]{%s}\n", layout)
	writeRow := func(row []span) { fmt.Fprintf(out, "%s \\\\\n", strings.Join(jsonList(row, latexSpan), " & ")) }
	if t.hasHeader() {
		writeRow(header)
		out.WriteString("\\hline\\endhead\n")
	}
	for _, row := range t.rows {
		writeRow(row)
	}
	out.WriteString("\\end{longtable}\n")
}

func latexSpan(s span) string {
	if s.tone == verbatim {
		return mathtext.LaTeXCode(oneLine(s.text))
	}
	return mathtext.LaTeXWords(oneLine(s.text))
}
