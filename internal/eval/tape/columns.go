package tape

// Columns returns some columns of n zeros each, as batches take them.
func Columns(count, n int) [][]float64 {
	columns, all := make([][]float64, count), make([]float64, count*n)
	for i := range columns {
		columns[i] = all[i*n:][:n:n]
	}
	return columns
}
