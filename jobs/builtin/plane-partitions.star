"""Plane partitions with at most so many rows and columns.

Their series is the product of 1 / (1 - q^(i + j - 1)) over the cells (i, j).
"""

params = {"rows": range(1, 5), "cols": range(1, 5)}
emit = ["series"]

def system(rows, cols):
    x = variables(rows, cols)
    return System(
        [x[i][j] >= x[i][j + 1] for i in range(rows) for j in range(cols - 1)] +
        [x[i][j] >= x[i + 1][j] for i in range(rows - 1) for j in range(cols)],
    )
