package report

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/verdict/verdict/internal/output/plot"
	"github.com/verdict/verdict/internal/text/syntax"
)

// pageOf lays a report out for HTML. A figure goes after the title, and takes the place of one drawn in letters.
func pageOf(r Report) *document {
	if checked, ok := r.(Checked); ok {
		return checked.page()
	}
	d := r.document()
	if illustrated, ok := r.(Illustrated); ok {
		d.blocks = slices.Insert(slices.DeleteFunc(d.blocks, is[code]), 1, block(pngFigure(illustrated.Figure())))
	}
	return d
}

func pngFigure(f plot.Figure) markup {
	var png bytes.Buffer
	f.Title = ""
	_ = f.Write(&png, "png") // writing to memory cannot fail
	const layout = `<figure><img alt="A plot of the results" src="data:image/png;base64,%s"></figure>`
	return markup(fmt.Sprintf(layout, base64.StdEncoding.EncodeToString(png.Bytes())))
}

var plainName = regexp.MustCompile(`[\pL\pM_\pN]+`)

// Typeset writes the names in a label as a paper would, as far as plain text
// can: gamma1 as γ₁, and mu_a as μ_a.
func Typeset(label string) string {
	return plainName.ReplaceAllStringFunc(label, func(name string) string {
		s := syntax.Typeset(name)
		digits := strings.Trim(s.Subscript, "0123456789") == ""
		switch {
		case s.Accent != "" || len([]rune(s.Base)) > 1 || '0' <= name[0] && name[0] <= '9':
			return name
		case !digits:
			return s.Base + "_" + s.Subscript
		}
		return s.Base + strings.Map(func(r rune) rune { return r - '0' + '₀' }, s.Subscript)
	})
}
