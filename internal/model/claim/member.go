package claim

// A Member describes a [Variable] that is an unknown function: any member of a
// class. It is defined and smooth on the ranges of its arguments. All else that
// is known of it, the lines of its class included, is among the assumptions.
type Member struct {
	// Class is the name of the class.
	Class string
	// Arguments have the names and ranges that the class gives them.
	Arguments []Variable
}
