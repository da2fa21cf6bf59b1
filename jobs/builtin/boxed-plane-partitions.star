"""Plane partitions in a box of rows x cols x height.

MacMahon's count is the product of (i + j + height - 1) / (i + j - 1) over the cells (i, j).
"""

params = {"rows": range(1, 5), "cols": range(1, 5), "height": range(1, 5)}
emit = ["count", "series"]

def system(rows, cols, height):
    x = variables(rows, cols)
    return System(
        [x[i][j] >= x[i][j + 1] for i in range(rows) for j in range(cols - 1)] +
        [x[i][j] >= x[i + 1][j] for i in range(rows - 1) for j in range(cols)] +
        [corner <= height for row in x[:1] for corner in row[:1]],
    )
