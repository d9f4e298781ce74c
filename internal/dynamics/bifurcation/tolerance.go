package bifurcation

// Lengths along a branch are relative: to the range for the parameter, and to
// its own size for a state.
const (
	// firstStep leaves a bifurcation far enough to tell the new branch from the old.
	firstStep = 1e-3
	// longestStep, and longestStride for the parameter alone, keep curves smooth
	// in a plot and make it rare for two crossings to cancel within a step.
	longestStep, longestStride = 0.04, 1.0 / 250
	// shortestStep is the length at which a branch is taken to have a corner or an end.
	shortestStep = 1e-9
	// sharpestTurn is the least cosine between successive tangents. A sharper
	// turn may be a jump to another branch.
	sharpestTurn = 0.99
	// converged is the Newton step after which the next would be lost in rounding.
	converged = 1e-10
	// roundingResidual is the most that rounding leaves of F(x) − x, for each unit of its slope.
	roundingResidual = 1e-12
	// located is the length to which a crossing is bracketed.
	located = 1e-14
	// bisection is the share at which a bracket is split. A half could hit a singular point at a round number.
	bisection = 0.493
	// noise is the size below which a coordinate of a crossing is 0.
	noise = 1e-12
	// verticalSlope is the slope of the parameter below which a curve is a continuum at one value.
	verticalSlope = 1e-12
	// junction is the bracket within which a branch point is found by its own
	// equations, since Newton's method on a branch is singular there.
	junction = 1e-4
	// same is the distance within which two solutions are one.
	same = 1e-7
	// collapsed is the distance within which a cycle has merged with a shorter one.
	collapsed = 1e-4
	// nearZero is a state that stands for 0 in a one-sided derivative, and negligibleSlope the
	// derivative below which that is 0.
	nearZero, negligibleSlope = 1e-150, 1e-40
	// escapeRatio is the multiple of its usual size at which a state has left for infinity, and
	// farRatio that at which a curve that cannot be followed is on its way there.
	escapeRatio, farRatio = 1e9, 1e3

	// offCircle is how far outside the unit circle a multiplier must be to count.
	offCircle = 1e-13
	// neutral is the same where one stays on the circle, as in a conservative map.
	neutral = 1e-7
	// onCircle is how near it one must be at a crossing. A double multiplier
	// moves by the square root of the error.
	onCircle = 1e-6
	// jump is the change of the multipliers' sum, at one point, that shows a kink.
	jump = 1e-2
	// resonant is how near a critical multiplier must be to a root of unity to be one.
	resonant = 1e-4
	// rankDeficient is the singular value below which a matrix has lost rank.
	rankDeficient = 1e-5
	// cancelled is the share of its terms below which a coefficient of a normal form is 0.
	cancelled = 1e-7
)

const (
	mostNewtonSteps = 12
	mostSteps       = 5000 // along a branch, each way
	mostBranches    = 400
	// seedSlices is the number of parameter values at which all solutions are sought.
	seedSlices = 16
	// seedOrbits is the number at which an orbit is followed to a stable one.
	seedOrbits = 256
	// planeLines is the number of lines, each way across a box of two parameters,
	// on which bifurcations are sought, and the number of values on each that are solved at.
	planeLines = 7
	mostCurves = 200
	// longestSought, in forcing periods, is the longest cycle that is solved for.
	longestSought = 16
	// mostDoubtful is how many solutions are kept, the smallest, where they seem to have no end.
	mostDoubtful = 12
)
