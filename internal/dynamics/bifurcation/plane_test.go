package bifurcation

import (
	"math"
	"slices"
	"testing"
)

// planeAB follows the curves of a model whose parameters are a and b.
func planeAB(t testing.TB, text string, box [4]float64, period int) Plane {
	t.Helper()
	sys := system(t, text)
	ranges := [2]Range{over(sys, "a", box[0], box[1]), over(sys, "b", box[2], box[3])}
	return Problem{sys, []float64{0, 0}, slices.Repeat([]float64{0.1}, sys.Dim()), period}.FollowCurves(t.Context(), ranges, 1)
}

type planePoint struct {
	kind   PointKind
	period int
	a, b   float64
}

const predatorPrey = "x' = x + a*(2*x*(1 - x) - b*x*y); y' = y + a*(b*x - 0.5)*y"

// The decimals were computed independently to 40 digits, and are rounded to 8 places.
func TestPointsOfCodimension2(t *testing.T) {
	for name, c := range map[string]struct {
		model  string
		box    [4]float64
		period int
		want   []planePoint
	}{
		"predator and prey": {predatorPrey, [4]float64{1, 3.5, 0.55, 1.2}, 1, []planePoint{
			{GeneralizedFlip, 1, 1.58311756, 0.67924813}, {Resonance4, 1, 2, 1},
			{Resonance3, 1, 2.63745861, 0.87915287}, {Resonance2, 1, 3.23606798, 0.80901699},
		}},
		"duopoly": {"x' = (1 - b)*x + b*a*y*(1 - y); y' = (1 - b)*y + b*a*x*(1 - x)", [4]float64{3.05, 3.6, 0.5, 2.1}, 1,
			[]planePoint{
				{Resonance2, 1, 1 + math.Sqrt(5), 2}, {Resonance3, 1, 1 + 4/math.Sqrt(3), 1.5},
				{Resonance4, 1, 1 + math.Sqrt(6), 1},
			}},
		"generalized Hénon": {"x' = y; y' = a - b*x - y^2 - x*y/2", [4]float64{-1.5, 3, -1.2, 1.6}, 1, []planePoint{
			{Resonance1, 1, -0.96, 1.4}, {FoldFlip, 1, 0, -1}, {Resonance4, 1, 0, 1},
			{Resonance3, 1, 0.96, 0.8}, {Resonance2, 1, 2.24, 0.6},
		}},
		// A flip has b = 3x² − 1 and the coefficient 9x² − 1.
		"cubic": {"x' = a + b*x - x^3", [4]float64{-1, 1, -2, 2.5}, 2, []planePoint{
			{GeneralizedFlip, 1, -16.0 / 27, -2.0 / 3}, {Cusp, 1, 0, 1}, {GeneralizedFlip, 1, 16.0 / 27, -2.0 / 3},
		}},
		"Chenciner": {"s = x^2 + y^2; g = 1 + a - b/3 + (b - 0.3)*s - s^2; " +
			"x' = g*(cos(1)*x - sin(1)*y); y' = g*(sin(1)*x + cos(1)*y)", [4]float64{-0.2, 0.2, -0.5, 0.5}, 1,
			[]planePoint{{Chenciner, 1, 0.1, 0.3}}},
		// The coefficient is 0 all along the curve b = −1, where the map keeps areas.
		"Hénon": {"x' = 1 - a*x^2 + y; y' = b*x", [4]float64{-1.2, 3.5, -1.2, -0.5}, 1, []planePoint{
			{Resonance1, 1, -1, -1}, {Resonance4, 1, 0, -1}, {Resonance3, 1, 1.25, -1}, {Resonance2, 1, 3, -1},
		}},
		"a fold that ends on a transcritical curve": {half + "x' = a*x*(1 + b*x)/(1 + x^2)", [4]float64{0.1, 3, -0.2, 3}, 1, nil},
	} {
		t.Run(name, func(t *testing.T) {
			plane := planeAB(t, c.model, c.box, c.period)
			if !slices.EqualFunc(plane.Points, c.want, func(p Point, want planePoint) bool {
				miss := math.Hypot(p.At[0]-want.a, p.At[1]-want.b)
				return p.Kind == want.kind && p.Period == want.period && miss < 1e-8
			}) || len(plane.Notes) > 0 {
				t.Errorf("got  %v\nwant %v\n%q", plane.Points, c.want, plane.Notes)
			}
		})
	}
}

func TestCurvesMeetTheirEquations(t *testing.T) {
	type key struct {
		kind   Kind
		period int
	}
	for _, c := range []struct {
		model     string
		box       [4]float64
		equations map[key]func(a, b float64) float64
	}{
		{"x' = 1 - a*x^2 + y; y' = b*x", [4]float64{-0.6, 1.5, -0.5, 0.5}, map[key]func(a, b float64) float64{
			{Fold, 1}: func(a, b float64) float64 { return a + (1-b)*(1-b)/4 },
			{Flip, 1}: func(a, b float64) float64 { return a - 3*(1-b)*(1-b)/4 },
			{Flip, 2}: func(a, b float64) float64 { return a - (5-6*b+5*b*b)/4 },
		}},
		{quadrant + predatorPrey, [4]float64{0.2, 0.9, 0.2, 2}, map[key]func(a, b float64) float64{
			{Transcritical, 1}: func(a, b float64) float64 { return b - 0.5 },
			{NeimarkSacker, 1}: func(a, b float64) float64 { return a*(b-0.5) - 1 },
		}},
	} {
		curves := planeAB(t, c.model, c.box, 2).Curves
		if len(curves) != len(c.equations) {
			t.Fatalf("%s: got %d curves, want %d", c.model, len(curves), len(c.equations))
		}
		for _, curve := range curves {
			for _, p := range curve.Points {
				if miss := c.equations[key{curve.Kind, curve.Period}](p[0], p[1]); math.Abs(miss) > 1e-9 {
					t.Fatalf("%s: the %s curve misses by %v at %v", c.model, curve.Kind, miss, p)
				}
			}
		}
	}
}

// This curve is too short for any of the lines across the box to meet it.
func TestACurveIsFollowedFromThePointThatItLeaves(t *testing.T) {
	plane := planeAB(t, quadrant+predatorPrey, [4]float64{1, 3.5, 0.55, 1.2}, 2)
	k := slices.IndexFunc(plane.Curves, func(c Curve) bool { return c.Kind == Fold && c.Period == 2 })
	if k < 0 || math.Abs(plane.Curves[k].Points[0][0]-1.58311756) > 1e-4 {
		t.Errorf("no fold of 2-cycles leaves the generalized flip")
	}
	if slices.ContainsFunc(plane.Points, func(p Point) bool { return p.Kind == Cusp }) {
		t.Errorf("got a cusp among %v", plane.Points)
	}
}
