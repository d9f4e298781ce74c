package floatcheck

import (
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
)

func (p *Program) cases(t *claim.Cases) *term {
	compiled, reads := &term{}, t.Reads()
	whens, formulas := make([]test, len(t.Cases)), make([]*formulas, len(t.Cases))
	for k, c := range t.Cases {
		whens[k], formulas[k] = p.compile(c.When), newFormulas(c.Is)
		compiled.cost = max(compiled.cost, whens[k].cost)
	}
	compiled.compute = func(f *frame) []column {
		out := f.unknownColumns(1, reads)[0]
		for k, when := range whens {
			met, value := when.run(f), formulas[k].eval(f)[0]
			for lane, truth := range met.Truth {
				if truth == model.True {
					out.value[lane], out.err[lane] = value.value[lane], value.err[lane]
				}
			}
		}
		return []column{out}
	}
	return compiled
}
