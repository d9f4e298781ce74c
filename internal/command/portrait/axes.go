package portrait

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/command/scenario"
	"github.com/verdict/verdict/internal/dynamics/bifurcation"
	"github.com/verdict/verdict/internal/dynamics/orbit"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

// An Axis is the range of one state's starts. Its ends are equal until they are chosen.
type Axis struct {
	bifurcation.Range
	// State is the index in the system's States.
	State int
}

// readAxes reads each --vary, and takes the first other states for the axes that are left.
func readAxes(sys *model.System, flags []string) ([]Axis, error) {
	names := matrix.Map(sys.States, expr.Expr.Name)
	flags = scenario.SplitFormulas(flags)
	if len(flags) > 2 {
		return nil, errors.New("give --vary at most twice, as in --vary x=0:5 --vary y=0:5")
	}
	var axes []Axis
	taken := func(state int) bool { return slices.ContainsFunc(axes, func(a Axis) bool { return a.State == state }) }
	for _, flag := range flags {
		typed, _, hasRange := strings.Cut(flag, "=")
		// x(t-1) and x(n-1) are the state x(-1).
		name := strings.NewReplacer(" ", "", "(t-", "(-", "(n-", "(-").Replace(typed)
		a := Axis{State: slices.Index(names, name)}
		switch {
		case a.State < 0:
			const message = "--vary %s: %s is no state of the model%s\nIts states are %s; give a parameter its value with --set"
			return nil, fmt.Errorf(message, flag, name, command.Suggestion(name, names), strings.Join(names, ", "))
		case taken(a.State):
			return nil, fmt.Errorf("--vary names %s twice", name)
		case hasRange:
			if err := a.read(flag, sys.Space[a.State]); err != nil {
				return nil, fmt.Errorf("--vary %s: %w", flag, err)
			}
		}
		axes = append(axes, a)
	}
	for state := 0; len(axes) < min(2, sys.Dim()); state++ {
		if !taken(state) {
			axes = append(axes, Axis{State: state})
		}
	}
	for k := range axes {
		axes[k].Name = names[axes[k].State]
	}
	return axes, nil
}

func (a *Axis) read(flag string, space model.Range) (err error) {
	if a.Range, err = scenario.ReadRange(flag, space); err != nil {
		return err
	}
	if a.Lo < tape.Constant(space.Lo) || a.Hi > tape.Constant(space.Hi) {
		return fmt.Errorf("that goes beyond the state's range, %v", space)
	}
	return nil
}

// completeAxes gives ends to the axes that have none. They show the solutions, the origin, and the later part of
// the orbit from the model's start, with room to spare, as far as the state space allows.
func (p *Portrait) completeAxes(judge *orbit.Judge) {
	const periods, room, farthest, negligible = 1000, 0.6, 20, 1e-6
	var points [][]float64
	for _, s := range p.Analysis.Solutions {
		points = append(points, s.Points[0])
	}
	if len(p.Guessed) == 0 {
		points = append(points, p.Start)
	}
	size := max(floatmath.MaxAbs(slices.Concat(points...)), 1)
	path := judge.Strobe(p.Params, p.Start, periods)
	if len(path) == periods && floatmath.MaxAbs(slices.Concat(path[periods/2:]...)) < farthest*size {
		points = append(points, path[periods/2:]...)
	}
	for k := range p.Axes {
		a := &p.Axes[k]
		if a.Lo < a.Hi {
			continue
		}
		least, most := tape.Constant(p.System.Space[a.State].Lo), tape.Constant(p.System.Space[a.State].Hi)
		lo := min(max(0, least), most)
		hi := lo
		for _, x := range points {
			lo, hi = min(lo, x[a.State]), max(hi, x[a.State])
		}
		spare := room * (hi - lo)
		if spare < negligible*size {
			spare = size
		}
		if lo < 0 {
			lo = -roundUp(spare - lo)
		}
		if a.Lo, a.Hi = max(lo, least), min(roundUp(hi+spare), most); floatmath.Finite(least, most) {
			a.Lo, a.Hi = least, most
		}
	}
}

// roundUp returns a number of at most two digits that is not below x.
func roundUp(x float64) float64 {
	if x == 0 {
		return 0
	}
	unit := math.Pow10(int(math.Floor(math.Log10(math.Abs(x))))) / 2
	return floatmath.RoundDigits(math.Ceil(x/unit)*unit, 2)
}
