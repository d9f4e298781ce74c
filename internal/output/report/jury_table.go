package report

import (
	"fmt"
	"strconv"

	"github.com/verdict/verdict/jury"
)

// tableDigits is the precision of a Jury table's entries, of which the signs matter most.
const tableDigits = 6

var rowKinds = map[jury.RowKind]string{jury.Regular: "regular", jury.Derivative: "derivative", jury.Shifted: "shifted"}

// restartWords explains each kind of row that follows a singular one.
var restartWords = map[jury.RowKind]string{
	jury.Derivative: "Row %d is zero, so row %d starts again from the derivative of row %d.",
	jury.Shifted:    "Row %d has a zero pivot, so row %d starts again from a polynomial with the same count as row %d.",
}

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
		copy(cells[1:], numbers(row.Entries, tableDigits))
		if row.Kind == jury.Regular && i > 0 && !(row.Entries[0] > 0) {
			cells[1].tone = bad
		}
		grid.add(cells...)
		if words, singular := restartWords[row.Kind]; singular {
			blocks = append(blocks, paragraph{text: fmt.Sprintf(words, i-1, i, i-2)})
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
