package plot

import (
	"math"
	"math/cmplx"
)

// A Spectrum is the eigenvalues of one solution.
type Spectrum struct {
	Label  string
	Values []complex128
}

// Eigenvalues returns the figure of the spectra in the complex plane, with the unit circle.
func Eigenvalues(title string, spectra []Spectrum) Figure {
	const corners = 180
	circle, reach := Series{Label: "unit circle", Color: Grey}, 1.0
	for k := range corners + 1 {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / corners)
		circle.X, circle.Y = append(circle.X, cos), append(circle.Y, sin)
	}
	series := []Series{circle}
	styles := [...]Style{Disc, Cross, Triangle, Ring, Diamond, Box}
	for k, spectrum := range spectra {
		s := Series{Label: spectrum.Label, Style: styles[k%len(styles)], Color: k}
		for _, z := range spectrum.Values {
			if size := cmplx.Abs(z); size <= largest {
				s.X, s.Y, reach = append(s.X, real(z)), append(s.Y, imag(z)), max(reach, size)
			}
		}
		series = append(series, s)
	}
	reach *= 1.1
	x, y := Axis{Label: "Re λ", Min: -reach, Max: reach}, Axis{Label: "Im λ", Min: -reach, Max: reach}
	return Figure{Title: title, Panels: []Panel{{X: x, Y: y, Series: series, Square: true}}}
}
