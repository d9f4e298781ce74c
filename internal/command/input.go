package command

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/resolve"
	"github.com/verdict/verdict/internal/text/decode"
	"github.com/verdict/verdict/internal/text/syntax"
)

// StandardInput is the operand that stands for it.
const StandardInput = "-"

// An Input is a parsed FILE operand.
type Input struct {
	*cases.Case
	// Operand is the FILE as it was typed.
	Operand string
	// Text is the file, decoded.
	Text string
}

// Parse reads the contents of a FILE operand.
func Parse(operand string, source []byte) (*Input, error) {
	c, err := cases.Parse(DisplayName(operand), source)
	if err != nil {
		return nil, err
	}
	text, err := decode.Text(source)
	return &Input{c, operand, text}, err
}

// Builtin returns a built-in case.
func Builtin(name string) (*Input, error) {
	if source, ok := cases.Source(name); ok {
		return Parse(name, source)
	}
	const advice = "Run 'verdict cases' to list them, or 'verdict check FILE' for a file of your own"
	return nil, fmt.Errorf("there is no built-in case %q%s\n%s", name, Suggestion(name, cases.Builtin()), advice)
}

// DisplayName is how messages name an operand.
func DisplayName(operand string) string {
	if operand == StandardInput {
		return "stdin"
	}
	return operand
}

// File returns the case with all of its internal methods.
func (in *Input) File() *resolve.File { return (*resolve.File)(in.Case) }

// Heading names the case at the top of a report or a plot.
func (in *Input) Heading() string { return cmp.Or(in.Title(), in.Name()) }

// Picks lists what shapes a model: its choices, and parameters such as periods.
type Picks []claim.Pick

// PicksOf returns a model's picks.
func PicksOf(m *resolve.Model) Picks {
	picks := slices.Clone(m.Picks)
	for _, p := range m.Params {
		if p.Fixed {
			picks = append(picks, claim.Pick{Name: p.Symbol.Name(), Text: p.Value.String()})
		}
	}
	return picks
}

// Texts writes each pick as in "G = ricker".
func (picks Picks) Texts() []string {
	var texts []string
	for _, p := range picks {
		texts = append(texts, p.Name+" = "+p.Text)
	}
	return texts
}

// Suggestion returns "; did you mean …?" with the few known names that the
// typed one is part of, or else the one that it misspells, or else "".
func Suggestion(typed string, known []string) string {
	const mostListed = 4
	near := slices.DeleteFunc(slices.Clone(known), func(name string) bool {
		return !strings.Contains(strings.ToLower(name), strings.ToLower(typed))
	})
	if len(near) == 0 || len(near) > mostListed {
		near = []string{syntax.Nearest(typed, known)}
	}
	if near[0] == "" {
		return ""
	}
	return "; did you mean " + strings.Join(near, " or ") + "?"
}
