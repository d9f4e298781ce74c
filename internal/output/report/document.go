package report

import (
	"iter"
	"slices"

	"github.com/verdict/verdict/internal/model/proof"
)

// A document is a report as people read it, in no particular format.
type document struct {
	// title names an HTML page. It is not printed, so a document usually
	// starts with a heading too.
	title  string
	blocks []block
	// wholeProofs asks the table and Markdown formats for more than the outline of each proof.
	wholeProofs bool
	// rest, if not nil, makes further blocks as they are written, so that a long document takes little memory.
	rest iter.Seq[block]
}

// all yields every block.
func (d *document) all(yield func(block) bool) {
	for _, b := range d.blocks {
		if !yield(b) {
			return
		}
	}
	if d.rest != nil {
		d.rest(yield)
	}
}

// A block is one of the types below.
type block interface{ isBlock() }

// A heading's level is 1 or more. Its anchor, if any, is what links refer to.
type heading struct {
	level  int
	text   span
	anchor string
}

// A paragraph is wrapped to the screen.
type paragraph span

// code is printed line for line and never wrapped, so that it can be copied.
type code string

// A list is a list of short paragraphs.
type list []string

// fields are labelled values, one under another.
type fields []field

// A field has a value or else the steps of a proof. An empty label continues the
// field above.
type field struct {
	label string
	value span
	steps []proof.Step
}

// A table has as many cells in each row as it has columns. If no column has a
// name, it has no header. On a screen that is too narrow its text columns
// wrap, and then it is split into panels that each repeat the first column.
type table struct {
	columns []column
	rows    [][]span
}

type column struct {
	name string
	kind columnKind
}

type columnKind uint8

const (
	labelColumn  columnKind = iota // left-aligned and kept on one line
	numberColumn                   // right-aligned and kept on one line
	textColumn                     // left-aligned and wrapped
)

// markup is trusted HTML, such as a picture, which other formats leave out.
// Whoever builds it escapes the text within it.
type markup string

func (heading) isBlock()   {}
func (paragraph) isBlock() {}
func (code) isBlock()      {}
func (list) isBlock()      {}
func (fields) isBlock()    {}
func (*table) isBlock()    {}
func (markup) isBlock()    {}

// A span is a piece of text in one style.
type span struct {
	text string
	tone tone
	// link is the anchor of a heading. Only HTML follows it.
	link string
}

// A tone is a style by its meaning. It never carries what the text does not say.
type tone uint8

const (
	plain    tone = iota
	good          // proved, stable
	fair          // supported
	doubtful      // undecided, marginal
	bad           // refuted, unstable
	strong
	verbatim // a formula or command; a field's value is then never wrapped
)

func (d *document) add(blocks ...block) { d.blocks = append(d.blocks, blocks...) }

func (d *document) heading(level int, text string) {
	d.add(heading{level: level, text: span{text: text}})
}

// paragraph adds one for each of the texts.
func (d *document) paragraph(texts ...string) {
	for _, text := range texts {
		d.add(paragraph{text: text})
	}
}

// add appends a field for each of the texts, with the label on the first.
func (f *fields) add(label string, texts ...string) {
	for _, text := range texts {
		*f = append(*f, field{label: label, value: span{text: text}})
		label = ""
	}
}

// addIfAny appends a field, unless its text is empty.
func (f *fields) addIfAny(label, text string) {
	if text != "" {
		f.add(label, text)
	}
}

// add appends a row.
func (t *table) add(cells ...span) { t.rows = append(t.rows, cells) }

func (t *table) hasHeader() bool {
	return slices.ContainsFunc(t.columns, func(c column) bool { return c.name != "" })
}

// numbers returns a span for each value, with at most n digits.
func numbers(values []float64, n int) []span {
	return jsonList(values, func(x float64) span { return span{text: digits(x, n)} })
}

// spans returns the texts as plain spans.
func spans(texts ...string) []span {
	row := make([]span, len(texts))
	for i, text := range texts {
		row[i].text = text
	}
	return row
}
