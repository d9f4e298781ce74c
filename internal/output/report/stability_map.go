package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/verdict/verdict/internal/command/sweep"
	"github.com/verdict/verdict/internal/dynamics/bifurcation"
	"github.com/verdict/verdict/internal/output/plot"
)

// StabilityMaps is the report of the sweep command with two varied parameters.
type StabilityMaps sweep.Maps

// A region is all the cells with one name.
type region struct {
	bifurcation.Cell
	cells int
}

const (
	// regionLetters mark the regions in a terminal. The smallest share the last.
	regionLetters = "ABCDEFGHIJKLM?"
	// sketchColumns × sketchRows characters look about square.
	sketchColumns, sketchRows = 50, 20
)

// regions returns those of all the maps, the simplest first, but with the
// smallest last where there are too many to tell apart.
func (s StabilityMaps) regions() []region {
	counts := map[bifurcation.Cell]int{}
	for _, m := range s.Maps {
		for _, cell := range slices.Concat(m.Rows...) {
			counts[cell]++
		}
	}
	var regions []region
	for cell, count := range counts {
		regions = append(regions, region{cell, count})
	}
	slices.SortFunc(regions, func(a, b region) int { return cmp.Or(b.cells-a.cells, cmp.Compare(a.Name, b.Name)) })
	lettered := regions[:min(len(regions), len(regionLetters)-1)]
	slices.SortStableFunc(lettered, func(a, b region) int { return a.Rank - b.Rank })
	return regions
}

// regionsOf returns each cell's place among the regions, row by row from the bottom, and
// the share of the map that each region takes.
func regionsOf(m sweep.Map, regions []region) (indices []int, shares []float64) {
	shares = make([]float64, len(regions))
	for _, cell := range slices.Concat(m.Rows...) {
		i := slices.IndexFunc(regions, func(r region) bool { return r.Cell == cell })
		indices = append(indices, i)
		shares[i]++
	}
	for i := range shares {
		shares[i] /= float64(len(indices))
	}
	return indices, shares
}

func regionLetter(i int) string { return string(regionLetters[min(i, len(regionLetters)-1)]) }

func (s StabilityMaps) document() *document {
	d, regions := &document{title: s.Title}, s.regions()
	d.heading(1, s.Title)
	for _, m := range s.Maps {
		f := openScenario(m.Scenario, d, m.X.Param, m.Y.Param)
		f.add("Across", rangeWords(m.X))
		f.add("Up", rangeWords(m.Y))
		start := namedValues(m.StateNames(), m.Start, readingDigits)
		f.add("Grid", fmt.Sprintf("%d × %[1]d, with an orbit from %s", len(m.Rows), start))
		f.add("Following", solutionWords(m.Period))
		t := &table{columns: []column{{"Key", labelColumn}, {"Attractors", textColumn}, {"Share", numberColumn}}}
		others := 0.0
		indices, shares := regionsOf(m, regions)
		for i, share := range shares {
			if i >= len(regionLetters)-1 {
				others += share
			} else if share > 0 {
				t.add(spans(regionLetter(i), regions[i].Name, digits(100*share, 3)+"%")...)
			}
		}
		if others > 0 {
			t.add(spans(regionLetter(len(regions)), "others, which --format csv names", digits(100*others, 3)+"%")...)
		}
		d.add(f, sketchMap(m, indices), t)
		addCurves(m, d)
	}
	return d
}

// sketchMap draws the map in letters.
func sketchMap(m sweep.Map, indices []int) code {
	size := len(m.Rows)
	columns, rows := sketchColumns, min(size, sketchRows)
	top, bottom := digits(m.Y.Hi, 4), digits(m.Y.Lo, 4)
	indent, text := max(len(top), len(bottom)), ""
	for row := rows - 1; row >= 0; row-- {
		text += fmt.Sprintf("%*s |", indent, map[int]string{rows - 1: top, 0: bottom}[row])
		for column := range columns {
			text += regionLetter(indices[(2*row+1)*size/(2*rows)*size+(2*column+1)*size/(2*columns)])
		}
		text += "\n"
	}
	left := digits(m.X.Lo, 4)
	return code(text + fmt.Sprintf("%*s  %s%*s", indent, "", left, columns-len(left), digits(m.X.Hi, 4)))
}

func (s StabilityMaps) records() [][]string {
	first := s.Maps[0]
	records := [][]string{scenarioHeader(first.Scenario, first.X.Name, first.Y.Name, "attractors")}
	for _, m := range s.Maps {
		across := m.X.Centres(len(m.Rows))
		for row, y := range m.Y.Centres(len(m.Rows)) {
			for column, cell := range m.Rows[row] {
				texts := []string{fullNumber(across[column]), fullNumber(y), cell.Name}
				records = append(records, scenarioRecord(m.Scenario, texts))
			}
		}
	}
	return records
}

type stabilityMapJSON struct {
	Scenario string                `json:"scenario,omitempty"`
	Params   jsonObject[jsonFloat] `json:"params"`
	Vary     []rangeJSON           `json:"vary"`
	Regions  []regionJSON          `json:"regions"`
	Cells    [][]int               `json:"cells"`
	planeJSON
}

type regionJSON struct {
	Attractors string    `json:"attractors"`
	Share      jsonFloat `json:"share"`
}

func (s StabilityMaps) json() any {
	regions := s.regions()
	return oneOrAll(s.Maps, func(m sweep.Map) stabilityMapJSON {
		indices, shares := regionsOf(m, regions)
		out := stabilityMapJSON{
			Scenario: m.Label, Params: paramsJSON(m.Scenario, m.X.Param, m.Y.Param), Vary: rangesJSON(m.X, m.Y),
			Cells: slices.Collect(slices.Chunk(indices, len(m.Rows))), planeJSON: newPlaneJSON(m),
		}
		for i, share := range shares {
			out.Regions = append(out.Regions, regionJSON{regions[i].Name, jsonFloat(share)})
		}
		return out
	})
}

var regionGreys = map[string]int{
	bifurcation.Origin: plot.Pale, bifurcation.Divergence: plot.Grey, bifurcation.NoneFound: plot.Black,
}

// Figure returns the maps, one above another.
func (s StabilityMaps) Figure() plot.Figure {
	regions, figure := s.regions(), plot.Figure{Title: s.Title}
	var kinds []plot.Kind
	// The largest regions get the clearest colours.
	colored := slices.DeleteFunc(slices.Clone(regions), func(r region) bool { return regionGreys[r.Name] != 0 })
	slices.SortStableFunc(colored, func(a, b region) int { return b.cells - a.cells })
	for i, r := range regions {
		if i == len(regionLetters)-1 {
			kinds = append(kinds, plot.Kind{Label: "other", Color: plot.Dark})
			break
		}
		kinds = append(kinds, plot.Kind{Label: r.Name, Color: cmp.Or(regionGreys[r.Name], slices.Index(colored, r))})
	}
	for _, m := range s.Maps {
		cells, _ := regionsOf(m, regions)
		for k, i := range cells {
			cells[k] = min(i, len(kinds)-1)
		}
		figure.Panels = append(figure.Panels, plot.Panel{
			Title: Typeset(m.Label), X: rangeAxis(m.X), Y: rangeAxis(m.Y),
			Regions: &plot.Regions{Columns: len(m.Rows), Cells: cells, Kinds: kinds},
			Series:  curveSeries(m),
		})
	}
	return figure
}
