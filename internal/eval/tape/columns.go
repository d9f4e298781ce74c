package tape

import "slices"

// Columns returns some columns of n zeros each, as batches take them.
func Columns(count, n int) [][]float64 {
	columns, all := make([][]float64, count), make([]float64, count*n)
	for i := range columns {
		columns[i] = all[i*n:][:n:n]
	}
	return columns
}

// Indices returns 0, 1, …, n − 1, such as all the lanes of a batch.
func Indices[T int | int32](n int) []T {
	all := make([]T, n)
	for i := range all {
		all[i] = T(i)
	}
	return all
}

// Row appends entry i of each column to dst.
func Row(dst []float64, columns [][]float64, i int) []float64 {
	dst = slices.Grow(dst, len(columns))
	for _, column := range columns {
		dst = append(dst, column[i])
	}
	return dst
}

// SetRow sets entry i of each column.
func SetRow(columns [][]float64, i int, values []float64) {
	for k, x := range values {
		columns[k][i] = x
	}
}

// Gather returns columns that hold the entries of the given lanes.
func Gather(columns [][]float64, lanes []int32) [][]float64 {
	gathered := Columns(len(columns), len(lanes))
	for k, column := range columns {
		for i, lane := range lanes {
			gathered[k][i] = column[lane]
		}
	}
	return gathered
}
