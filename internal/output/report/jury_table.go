package report

import (
	"strconv"

	"github.com/verdict/verdict/jury"
)

// tableDigits is the precision of a Jury table's entries, of which the signs matter most.
const tableDigits = 6

var rowKinds = map[jury.RowKind]string{jury.Regular: "regular", jury.Derivative: "derivative", jury.Shifted: "shifted"}

// juryTable lays out Jury's table, and explains its singular rows if it has any.
func juryTable(t jury.Table[float64]) []block {
	if len(t.Rows) == 0 {
		return nil
	}
	grid := &table{columns: []column{{"row", labelColumn}, {"pivot", numberColumn}}}
	for j := 1; j < len(t.Rows[0].Entries); j++ {
		grid.columns = append(grid.columns, column{strconv.Itoa(j), numberColumn})
	}
	blocks := []block{grid}
	for i, row := range t.Rows {
		cells := make([]span, len(grid.columns))
		cells[0].text = strconv.Itoa(i)
		for j, x := range row.Entries {
			cells[j+1].text = digits(x, tableDigits)
		}
		if row.Kind == jury.Regular && i > 0 && !(row.Entries[0] > 0) {
			cells[1].tone = bad
		}
		grid.add(cells...)
		this, singular, above := strconv.Itoa(i), strconv.Itoa(i-1), strconv.Itoa(i-2)
		switch row.Kind {
		case jury.Derivative:
			blocks = append(blocks, paragraph{text: "Row " + singular + " is zero, so row " + this + " starts again from the derivative of row " + above + "."})
		case jury.Shifted:
			blocks = append(blocks, paragraph{text: "Row " + singular + " has a zero pivot, so row " + this + " starts again from a polynomial with the same count as row " + above + "."})
		}
	}
	return blocks
}

type juryRowJSON struct {
	Kind    string      `json:"kind"`
	Entries []jsonFloat `json:"entries"`
}

func juryTableJSON(t jury.Table[float64]) []juryRowJSON {
	return jsonList(t.Rows, func(row jury.Row[float64]) juryRowJSON {
		return juryRowJSON{rowKinds[row.Kind], floatsJSON(row.Entries)}
	})
}
