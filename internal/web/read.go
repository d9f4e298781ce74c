package web

import (
	"context"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/command/scenario"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/resolve"
	"github.com/verdict/verdict/internal/output/report"
)

// A modelRequest is a case with the values that the user has set.
type modelRequest struct {
	Document
	Settings []resolve.Assignment `json:"settings"`
}

// settings returns the request's values, as --set would give them.
func (s *Server) settings(r modelRequest) resolve.Settings {
	settings := resolve.Settings{Use: s.Env.Settings.Use}
	for _, a := range r.Settings {
		settings.Set = append(settings.Set, a.Name+"="+a.Value)
	}
	return settings
}

// An outline is what the page needs to know of a case before any work is done.
type outline struct {
	Title string `json:"title"`
	// Model is the equations, typeset in HTML.
	Model    string             `json:"model"`
	Controls list[control]      `json:"controls"`
	Claims   list[claimOutline] `json:"claims"`
}

// A control is a slider with its box, or a menu.
type control struct {
	Name  string `json:"name"`
	Label string `json:"label"`
	// Head is the left side of a setting. Class is that of a function which the user has to supply, or "".
	Head  string `json:"head"`
	Class string `json:"class"`
	State bool   `json:"state"`
	// Stated is the file's text for the value, or "". Guess stands in for it, where the file has none.
	Stated  string       `json:"stated"`
	Guess   string       `json:"guess"`
	Options list[string] `json:"options"`
	// Value is the number in force. It is nil for a choice or a formula, which no slider can show.
	Value *float64 `json:"value"`
	// Lo and Hi are the ends of the range, or nil where there is none.
	Lo     *float64 `json:"lo"`
	Hi     *float64 `json:"hi"`
	LoOpen bool     `json:"loOpen"`
	HiOpen bool     `json:"hiOpen"`
	// Whole says that the value is a period or a delay.
	Whole bool `json:"whole"`
	// Unused says that the equations, under the present choices, do not read the parameter.
	Unused bool `json:"unused"`
}

type claimOutline struct {
	ID         string       `json:"id"`
	Words      string       `json:"words"`
	Line       int          `json:"line"`
	Hypotheses list[string] `json:"hypotheses"`
}

func (s *Server) read(_ context.Context, r modelRequest) (outline, error) {
	in, err := s.parsed.parse(r.Document)
	if err != nil {
		return outline{}, err
	}
	o := outline{Title: in.Title(), Model: report.ModelHTML(in), Controls: controlsOf(in, s.settings(r))}
	for _, b := range in.File().Claims() {
		// An error here will show again when the claim is checked.
		hypotheses, _ := in.File().Hypotheses(b.ID, resolve.Settings{Use: s.Env.Settings.Use})
		o.Claims = append(o.Claims, claimOutline{b.ID, b.Words, b.Line(), hypotheses})
	}
	return o, nil
}

// controlsOf describes each name that can be set. If the settings are at fault the controls have no numbers, and the
// views say why.
func controlsOf(in *command.Input, settings resolve.Settings) []control {
	settings.Unknowns = true
	// What --use sets takes the place of the file's own values. A wrong --use shows in the views.
	given, _ := in.File().Given(settings.Use)
	var controls []control
	for _, named := range in.File().Controls() {
		for _, a := range given {
			if a.Name == named.Head {
				named.Value = a.Value
			}
		}
		c := control{
			Name: named.Name, Label: report.Typeset(named.Head), Head: named.Head, Class: named.Class,
			State: named.IsState, Stated: named.Value, Options: named.Options,
		}
		// A delay or a period needs its value before there can be a model at all.
		isSet := slices.ContainsFunc(settings.Set, func(s string) bool { return strings.HasPrefix(s, c.Name+"=") })
		if c.Stated == "" && c.Options != nil && !isSet {
			c.Guess = c.Options[0]
			settings.Set = append(settings.Set, c.Name+"="+c.Guess)
		}
		controls = append(controls, c)
	}
	m, err := in.File().Model(settings)
	if err != nil {
		return controls
	}
	for i := range controls {
		if c := &controls[i]; c.State {
			c.fillState(m)
		} else if c.Class == "" {
			c.fillParameter(m)
		}
	}
	return controls
}

func (c *control) fillState(m *resolve.Model) {
	i := slices.IndexFunc(m.System.States, func(state expr.Expr) bool { return state.Name() == c.Name })
	if i >= 0 {
		c.fill(m.Start[i], m.System.Space[i], scenario.DefaultStart(m.System.Space[i], i))
	}
}

func (c *control) fillParameter(m *resolve.Model) {
	if p, err := m.Param(c.Name); err == nil {
		c.Whole, c.Unused = p.Fixed, !p.Fixed && !slices.Contains(m.System.Params(), p.Symbol)
		c.fill(p.Value, p.Range, typicalValue(tape.Constant(p.Range.Lo), tape.Constant(p.Range.Hi)))
	}
}

func (c *control) fill(value expr.Expr, r model.Range, guess float64) {
	c.Lo, c.Hi, c.LoOpen, c.HiOpen = finite(r.Lo), finite(r.Hi), r.LoOpen, r.HiOpen
	if value != (expr.Expr{}) {
		c.Value = finite(value)
	} else if c.Stated == "" {
		c.Value, c.Guess = &guess, strconv.FormatFloat(guess, 'g', 12, 64)
	}
}

// finite returns a constant's value, or nil if JSON has no number for it.
func finite(constant expr.Expr) *float64 {
	if x := tape.Constant(constant); floatmath.Finite(x) {
		return &x
	}
	return nil
}

// typicalValue returns a number inside a range, for a parameter that the file gives no value. It avoids 0 and 1, at
// which models tend to be degenerate.
func typicalValue(lo, hi float64) float64 {
	const usual = 1.5
	switch {
	case !math.IsInf(lo, 0) && !math.IsInf(hi, 0):
		return 0.4*lo + 0.6*hi
	case lo >= usual:
		return usual * lo
	case hi <= usual:
		return hi - max(0.5, math.Abs(hi)/2)
	}
	return usual
}
