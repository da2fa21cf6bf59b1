"""n x n squares whose rows, columns and both diagonals have one sum, graded by that sum."""

params = {"n": range(1, 5)}

def system(n):
    x = variables(n, n)
    lines = x + [[row[j] for row in x] for j in range(n)]
    lines += [[x[i][i] for i in range(n)], [x[i][n - 1 - i] for i in range(n)]]

    # For the squares of one sum, put that number here.
    total = sum(x[0])
    return System([sum(line) == total for line in lines], grading = sum(x[0]))
