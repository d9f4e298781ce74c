package scenario

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/dynamics/bifurcation"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

// narrowestRange, relative to its ends, leaves steps along it well above rounding.
const narrowestRange = 1e-9

// ReadRange reads the ends of one --vary: NAME=FROM:TO with perhaps :log after it, or a NAME alone for the
// declared range.
func ReadRange(flag string, declared model.Range) (r bifurcation.Range, err error) {
	ends := []expr.Expr{declared.Lo, declared.Hi}
	if _, text, given := strings.Cut(flag, "="); given {
		text, r.Log = strings.CutSuffix(strings.TrimSpace(text), ":log")
		parts := strings.Split(text, ":")
		if len(parts) != 2 || slices.Contains(parts, "") {
			return r, errors.New("write NAME=FROM:TO or NAME=FROM:TO:log; the number of values is --grid")
		}
		for i, part := range parts {
			if ends[i], err = expr.Parse(part); err != nil || len(expr.Variables(ends[i])) > 0 {
				return r, fmt.Errorf("%q is not a number", part)
			}
		}
	} else if !declared.BoundedBelow() || !declared.BoundedAbove() {
		return r, fmt.Errorf("the file gives it no bounded range; write one, as in %s=1:20", flag)
	}
	switch r.Lo, r.Hi = tape.Constant(ends[0]), tape.Constant(ends[1]); {
	case !floatmath.Finite(r.Hi - r.Lo):
		return r, errors.New("both ends must be finite")
	case r.Lo >= r.Hi:
		return r, errors.New("the first end must be below the second")
	case r.Hi-r.Lo < narrowestRange*max(-r.Lo, r.Hi):
		return r, errors.New("the ends are too close for floating-point numbers")
	case r.Log && !(r.Lo > 0 && r.Hi/r.Lo <= math.MaxFloat64):
		return r, errors.New("a logarithmic range must start above 0")
	}
	return r, nil
}
