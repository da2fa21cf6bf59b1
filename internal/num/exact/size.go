package exact

// MatrixBytes returns the memory that a matrix takes while its entries are words.
func MatrixBytes(rows, columns int) int64 { return int64(rows) * (24 + 16*int64(columns)) }
