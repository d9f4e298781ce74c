package newton

const (
	// settled is the relative step at which Newton's method stops. The next
	// would be lost in rounding, except at a multiple root.
	settled = 1e-10
	// noise is the relative residual below which a step that fails to shrink
	// is put down to rounding.
	noise = 1e-14
	// promising is the relative residual or step that earns a point a closer
	// look although its iteration ran out.
	promising = 1e-7
	// progress is the most that a step may be of the one before, for the
	// iteration to count as converging. A root of order m gives 1 − 1/m.
	progress = 0.95
	// damping, times the residual, is added to the diagonal of Newton's matrix,
	// which keeps the step finite beside a continuum.
	damping = 1e-3

	// nudge stands in for a zero component where derivatives are taken, since
	// those of sqrt(x) and the like are undefined at 0. Its square is a float.
	nudge = 1e-150
	// vanished is the size below which a component is on its way to 0.
	vanished = 1e-120
	// extinct is the size below which a whole point is on its way to the origin.
	extinct = 1e-40
	// escaped is the size above which a point is on its way to infinity.
	escaped = 1e100

	// slack is how many error estimates two values may differ by and be one.
	slack = 4
	// acceptedError is the relative error that makes a point a root even though its
	// residual is more than rounding. It is what settled leaves at a multiple root.
	acceptedError = 1e-8
	// maxInverseChange is the most that the inverse Jacobian may change, as a factor,
	// within the error of a simple root. It at least doubles at a multiple one.
	maxInverseChange = 1.5
	// illConditioned is the size of the inverse Jacobian below which no root is near a bifurcation.
	illConditioned = 1e6
	// singular is a size of the inverse Jacobian that only the nudge can account for.
	singular = 1e75
	// multipleRootWidth is the relative width of the set that floats take for a multiple
	// root: the fourth root of the rounding error, with room to spare.
	multipleRootWidth = 1e-3
	// vast is the size beyond which a degenerate root is put down to rounding,
	// which makes x + 1 equal to x far enough out.
	vast = 1e13
	// flushed is the error bound below which a residual is 0 only by underflow.
	flushed = 1e-250
)
