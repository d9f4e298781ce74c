package model

// A Truth is what is known of a condition at one point. A conjunction has the
// least truth of its parts. The zero Truth is Unknown.
type Truth int8

const (
	False     Truth = iota - 3
	Undefined       // a value that it reads surely does not exist
	Close           // floats cannot tell, or a value is not finite; exact arithmetic may tell
	Unknown         // a solution, an orbit or a comparison was not settled
	True
)

// TruthOf returns True or False.
func TruthOf(holds bool) Truth {
	if holds {
		return True
	}
	return False
}

// Not exchanges True and False, and leaves the rest.
func (t Truth) Not() Truth {
	if t == True || t == False {
		return TruthOf(t == False)
	}
	return t
}
