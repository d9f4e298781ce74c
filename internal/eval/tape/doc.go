// Package tape compiles expressions to straight-line programs and evaluates
// them: on one point, on columns of samples, as the steps of a map, or over
// any number type, such as intervals.
//
// # Floating point
//
// An expression has one float value, whatever the machine, the evaluator, or
// the tape that it is part of; only the payloads of NaNs may differ. Each
// operation is rounded on its own, as written, and the elementary functions are
// this package's.
//
// A result too small to be a normal float becomes zero, because subnormal
// numbers are a hundred times slower on many processors. [ErrorBound] allows
// for that.
//
// An undefined operation gives NaN or an infinity. An infinity can vanish
// again, as in 1/(1/0), so only [ErrorBound] tells whether a value is defined.
package tape
