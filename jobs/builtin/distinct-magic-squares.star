"""n x n magic squares with distinct positive entries, graded by the sum of a line."""

params = {"n": range(1, 4)}
emit = ["series"]

def system(n):
    x = variables(n, n)
    lines = x + [[row[j] for row in x] for j in range(n)]
    lines += [[x[i][i] for i in range(n)], [x[i][n - 1 - i] for i in range(n)]]
    total = sum(x[0])
    return System(
        [sum(line) == total for line in lines] + [entry >= 1 for row in x for entry in row] + [distinct(x)],
        grading = total,
    )
