package model

import (
	"context"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
)

// The reasons why a model has nowhere to take its net reproductive number.
const (
	NoBirthFreeEquilibrium     = "the origin is no equilibrium, and there is none at which the births vanish"
	SeveralBirthFreeEquilibria = "the origin is no equilibrium, and there are several at which the births vanish"
	unknownBirthFree           = "the origin is no equilibrium, and no single one was found at which the births vanish"
)

// A NetrepBase is where the net reproductive number is taken: the origin if that
// is an equilibrium, and otherwise the one equilibrium at which the births
// vanish, such as an epidemic model's disease-free one. Under forcing it may be
// a solution of the forcing period. Exactly one of Points, Face and Why is set.
type NetrepBase struct {
	// Points gives its states at times 0, 1, … as formulas in the parameters.
	// It exists only where they are defined and lie in the state space.
	Points   [][]expr.Expr
	IsOrigin bool
	// MustVanish goes with IsOrigin, where a threshold decides whether that is an equilibrium.
	MustVanish []expr.Expr
	// Face is set where there is no formula. It has the system's states, and
	// its equilibria are those of the system at which the births vanish.
	Face *System
	// OnFace goes with Face: the states, with 0 for those that are absent there.
	OnFace []expr.Expr
	// Why says why there is no such place.
	Why string
}

// Name describes the place for a message.
func (b NetrepBase) Name() string {
	if b.IsOrigin {
		return "the origin"
	}
	return "the equilibrium at which the births vanish"
}

var netrepBases Memo[struct{}, NetrepBase]

// NetrepBase returns where the net reproductive number is taken, for generic
// values of the parameters. Survival must not be nil.
func (s *System) NetrepBase(ctx context.Context) NetrepBase {
	// The answer is kept, so it must not depend on one caller's patience. Its work is bounded.
	ctx = context.WithoutCancel(ctx)
	return netrepBases.Get(s, slices.Concat(s.Survival...), struct{}{}, func() NetrepBase { return s.findNetrepBase(ctx) })
}

func (s *System) findNetrepBase(ctx context.Context) NetrepBase {
	images := Matrix(s.Steps).Substitute(s.At(s.Origin())).Entries()
	if allVanish(ctx, images) {
		return NetrepBase{Points: [][]expr.Expr{s.Origin()}, IsOrigin: true}
	}
	if vanishOnSomePiece(ctx, images, maxThresholds) {
		return NetrepBase{Points: [][]expr.Expr{s.Origin()}, IsOrigin: true, MustVanish: distinct(images)}
	}
	// Where the births vanish, the map agrees with Survival, whose equations are simpler.
	births := Matrix(s.Steps).Sub(s.Survival)
	fixed := Matrix(s.Survival).Sub(slices.Repeat([][]expr.Expr{s.States}, s.Period()))
	solved, partial := s.Solve(ctx, distinct(slices.Concat(fixed.Entries(), births.Entries())))
	solved = distinctPoints(ctx, solved)
	switch {
	case len(solved) == 1 && partial == nil:
		return NetrepBase{Points: solved}
	case solved != nil || partial != nil:
		return s.birthFreeFace(ctx, births, slices.Concat(solved, partial))
	case s.Period() > 1:
		return s.birthFreeCycle(ctx, births)
	}
	return NetrepBase{Why: NoBirthFreeEquilibrium}
}

// birthFreeFace restricts the system to the face that holds all the candidates,
// provided that the births vanish throughout that face and the map keeps it.
func (s *System) birthFreeFace(ctx context.Context, births Matrix, candidates [][]expr.Expr) NetrepBase {
	onFace := slices.Clone(s.States)
	for i := range onFace {
		present := func(point []expr.Expr) bool { return !allVanish(ctx, point[i:i+1]) }
		if !slices.ContainsFunc(candidates, present) {
			onFace[i] = expr.Int(0)
		}
	}
	mustVanish := births.Substitute(s.At(onFace)).Entries()
	steps := Matrix(s.Steps).Substitute(s.At(onFace))
	for _, step := range steps {
		for i, x := range onFace {
			if x.IsZero() {
				mustVanish = append(mustVanish, step[i])
				step[i] = x
			}
		}
	}
	if !allVanish(ctx, mustVanish) {
		return NetrepBase{Why: unknownBirthFree}
	}
	face := *s
	face.Steps, face.Survival = steps, nil
	return NetrepBase{Face: &face, OnFace: onFace}
}

// birthFreeCycle seeks the one solution of the forcing period along which the births vanish.
func (s *System) birthFreeCycle(ctx context.Context, births Matrix) NetrepBase {
	survival := *s
	survival.Steps = s.Survival
	path := survival.Path(s.States, s.Period())
	equations := Matrix{path[s.Period()]}.Sub(Matrix{s.States}).Entries()
	for t, terms := range births {
		equations = append(equations, expr.Substitute(s.At(path[t]), terms...)...)
	}
	solved, partial := s.Solve(ctx, distinct(equations))
	if solved = distinctPoints(ctx, solved); len(solved) != 1 || partial != nil {
		return NetrepBase{Why: unknownBirthFree}
	}
	return NetrepBase{Points: survival.Path(solved[0], s.Period()-1)}
}

func distinct(list []expr.Expr) (kept []expr.Expr) {
	for _, e := range list {
		if !e.IsZero() && !slices.Contains(kept, e) {
			kept = append(kept, e)
		}
	}
	return kept
}

func distinctPoints(ctx context.Context, points [][]expr.Expr) (kept [][]expr.Expr) {
	for _, point := range points {
		same := func(other []expr.Expr) bool { return SamePoint(ctx, point, other) }
		if !slices.ContainsFunc(kept, same) {
			kept = append(kept, point)
		}
	}
	return kept
}

// SamePoint reports whether two points are surely equal wherever they are defined.
func SamePoint(ctx context.Context, a, b []expr.Expr) bool {
	return allVanish(ctx, Matrix{a}.Sub(Matrix{b}).Entries())
}

// allVanish reports whether each expression is surely 0 wherever it is defined, and is not undefined throughout.
func allVanish(ctx context.Context, list []expr.Expr) bool {
	for _, e := range distinct(withoutZeroPowers(list)) {
		r, zero := ratfunc.NewRing(), false
		r.Try(ctx, equationWork, func() { zero = r.From(e).IsZero() })
		if !zero || IsUndefined(e) {
			return false
		}
	}
	return true
}

// maxThresholds bounds the borders between pieces whose two sides are tried.
const maxThresholds = 6

// vanishOnSomePiece reports whether the expressions all vanish for some choice of their pieces.
func vanishOnSomePiece(ctx context.Context, list []expr.Expr, depth int) bool {
	for _, e := range expr.Nodes(list...) {
		if margin, _, _, ok := e.Choice(); ok && depth > 0 {
			above, below := make([]expr.Expr, len(list)), make([]expr.Expr, len(list))
			for i, x := range list {
				above[i], below[i] = x.Assume(margin, true), x.Assume(margin, false)
			}
			return vanishOnSomePiece(ctx, above, depth-1) || vanishOnSomePiece(ctx, below, depth-1)
		}
	}
	return allVanish(ctx, list)
}
