package analysis

// MaxPeriod bounds Options.Period, unless the forcing period is longer. A chaotic
// map has more cycles than anyone could read well before that.
const MaxPeriod = 64
