package proofs

import (
	"encoding/json"
	"math"

	"github.com/verdict/verdict/internal/arith/floatmath"
)

// JSON has no NaN and no infinity, and encoding/json refuses them. So each type whose numbers may not be finite
// writes those as null, and reads null back as NaN. Each does that through a view of itself, in which fields of type
// nullable hide its own.

// A nullable is a float that is null in JSON unless it is finite.
type nullable struct{ x *float64 }

func (n nullable) MarshalJSON() ([]byte, error) {
	if !floatmath.Finite(*n.x) {
		return []byte("null"), nil
	}
	return json.Marshal(*n.x)
}

func (n nullable) UnmarshalJSON(data []byte) error {
	*n.x = math.NaN() // which null leaves as it is
	return json.Unmarshal(data, n.x)
}

func (r *Result) view() any {
	type plain Result
	return &struct {
		*plain
		Margin nullable
	}{(*plain)(r), nullable{&r.Margin}}
}

func (c *Coordinate) view() any {
	type plain Coordinate
	return &struct {
		*plain
		Value nullable
	}{(*plain)(c), nullable{&c.Value}}
}

func (s *Share) view() any {
	type plain Share
	return &struct {
		*plain
		Estimate, Low, High nullable
	}{(*plain)(s), nullable{&s.Estimate}, nullable{&s.Low}, nullable{&s.High}}
}

func (s *Span) view() any {
	type plain Span
	return &struct {
		*plain
		Low, High nullable
	}{(*plain)(s), nullable{&s.Low}, nullable{&s.High}}
}

// MarshalJSON writes a margin that is not finite as null.
func (r Result) MarshalJSON() ([]byte, error) { return json.Marshal(r.view()) }

// UnmarshalJSON reads null as NaN. Of a proof, it restores only the outline.
func (r *Result) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, r.view()) }

// MarshalJSON writes the value of a label as null.
func (c Coordinate) MarshalJSON() ([]byte, error) { return json.Marshal(c.view()) }

// UnmarshalJSON reads null as NaN.
func (c *Coordinate) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, c.view()) }

// MarshalJSON writes a figure that is not finite as null.
func (s Share) MarshalJSON() ([]byte, error) { return json.Marshal(s.view()) }

// UnmarshalJSON reads null as NaN.
func (s *Share) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, s.view()) }

// MarshalJSON writes an end that is not finite as null.
func (s Span) MarshalJSON() ([]byte, error) { return json.Marshal(s.view()) }

// UnmarshalJSON reads null as NaN.
func (s *Span) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, s.view()) }

// MarshalJSON writes each eigenvalue as its real and imaginary parts.
func (s Solution) MarshalJSON() ([]byte, error) {
	type plain Solution
	var parts [][2]float64
	for _, z := range s.Eigenvalues {
		parts = append(parts, [2]float64{real(z), imag(z)})
	}
	return json.Marshal(struct {
		plain
		Eigenvalues [][2]float64
	}{plain(s), parts})
}
