"""Ways to put so many like queens on an n x n board, none attacking another."""

params = {"queens": range(2, 5), "n": range(1, 9)}
emit = ["count"]

def system(queens, n):
    row, col = variables(2, queens)
    return System(
        [place < n for place in row + col] +
        [row[i] < row[i + 1] for i in range(queens - 1)] +
        [distinct(col), distinct([r + c for r, c in zip(row, col)]), distinct([r - c for r, c in zip(row, col)])],
    )
