package report

import (
	"fmt"
	"slices"
)

// An elasticity is how one quantity answers each parameter.
type elasticity struct {
	of     string
	values []float64
}

func (a Analysis) elasticityList() []elasticity {
	list := []elasticity{{"R0", a.Netrep.Elasticities}, {"growth", a.Growth.Elasticities}}
	for i, s := range a.Solutions {
		for t, point := range s.Elasticities {
			name := a.name(i)
			if len(s.Points) > 1 {
				name += fmt.Sprintf("[%d]", t)
			}
			for k, values := range point[:a.Named] {
				if s.Points[t][k] != 0 {
					list = append(list, elasticity{name + "." + a.States[k], values})
				}
			}
		}
	}
	return slices.DeleteFunc(list, func(e elasticity) bool { return len(e.values) == 0 })
}

// elasticities adds their table, and reports whether there is one.
func (a Analysis) elasticities(d *document, title string) bool {
	list := a.elasticityList()
	if len(list) == 0 {
		return false
	}
	t := &table{columns: []column{{"parameter", labelColumn}}}
	for _, e := range list {
		t.columns = append(t.columns, column{e.of, numberColumn})
	}
	for _, k := range a.Order {
		row := spans(a.Params[k])
		for _, e := range list {
			row = append(row, span{text: digits(e.values[k], tableDigits)})
		}
		t.add(row...)
	}
	d.heading(2, title)
	d.add(t)
	return true
}
