"""Ways to put so many like queens on a square board, none attacking another, graded by the board's size."""

params = {"queens": range(1, 4)}
emit = ["series", "quasipolynomial"]

def system(queens):
    row, col = variables(2, queens)
    n = variables(1)[0]
    return System(
        [place < n for place in row + col] +
        [row[i] < row[i + 1] for i in range(queens - 1)] +
        [distinct(col), distinct([r + c for r, c in zip(row, col)]), distinct([r - c for r, c in zip(row, col)])],
        grading = n,
    )
