package newton

import "github.com/verdict/verdict/internal/eval/matrix"

// Eigenvalues and Radius are those of package matrix.
var Eigenvalues, Radius = matrix.Eigenvalues, matrix.Radius
