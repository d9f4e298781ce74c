package plot

import (
	"bytes"
	"encoding/xml"
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
)

func render(t *testing.T, f Figure, format Format) *bytes.Buffer {
	t.Helper()
	var out bytes.Buffer
	if err := f.Write(&out, format); err != nil {
		t.Fatal(err)
	}
	return &out
}

// svgTexts parses a figure's SVG strictly, and returns its pieces of text.
func svgTexts(t *testing.T, f Figure) []string {
	t.Helper()
	var texts []string
	decoder := xml.NewDecoder(render(t, f, "svg"))
	for {
		token, err := decoder.Token()
		if err == io.EOF {
			return texts
		}
		if err != nil {
			t.Fatal(err)
		}
		if e, ok := token.(xml.StartElement); ok && e.Name.Local == "script" {
			t.Error("text became an element")
		}
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, string(text))
		}
	}
}

func TestTextStaysText(t *testing.T) {
	texts := svgTexts(t, Eigenvalues("<script>a&b</script>", []Spectrum{{"γ\x00$x_1$", []complex128{0.5i}}}))
	for _, want := range []string{"<script>a&b</script>", "γ $x_1$", "Re λ"} {
		if !slices.Contains(texts, want) {
			t.Errorf("%q is not among %q", want, texts)
		}
	}
}

func TestAwkwardData(t *testing.T) {
	for _, y := range [][]float64{{}, {0, 0}, {5, 5}, {1, 1 + 1e-15}, {math.NaN(), math.Inf(1)}, {-1e300, 1e300}, {1e-320, 1e308}, {1e-200, 1e200}} {
		for _, log := range []bool{false, true} {
			series := []Series{{X: []float64{0, 1}[:len(y)], Y: y}, {Style: Disc, X: []float64{0, 1}[:len(y)], Y: y}}
			svg := render(t, Figure{Panels: []Panel{{Y: Axis{Log: log}, Series: series}}}, "svg").String()
			if strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") {
				t.Errorf("%v (log %v) left a coordinate that is not finite", y, log)
			}
		}
	}
}

func TestRegionsRunUpwards(t *testing.T) {
	regions := &Regions{Columns: 1, Cells: []int{0, 1}, Kinds: []Kind{{"low", 0}, {"high", 1}}}
	image, err := png.Decode(render(t, Figure{Panels: []Panel{{Regions: regions}}}, "png"))
	if err != nil {
		t.Fatal(err)
	}
	size := image.Bounds().Size()
	for k, y := range []int{size.Y * 2 / 3, size.Y / 4} {
		if got := color.RGBAModel.Convert(image.At(size.X/2, y)); got != tint(palette[k]) {
			t.Errorf("row %d is %v, want %v", k, got, tint(palette[k]))
		}
	}
}

func TestPDFNeedsNoFont(t *testing.T) {
	pdf := render(t, Eigenvalues("γ", nil), "pdf").String()
	if !strings.HasPrefix(pdf, "%PDF") || strings.Contains(pdf, "/BaseFont") {
		t.Error("want a PDF whose text is outlines")
	}
}

func TestFormatOf(t *testing.T) {
	if format, err := FormatOf("a.b/Figure.PDF"); format != "pdf" || err != nil {
		t.Errorf("got %q, %v", format, err)
	}
	if _, err := FormatOf("figure.jpg"); err == nil {
		t.Error("accepted .jpg")
	}
}
