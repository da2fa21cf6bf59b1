"""Matrices with the given row and column sums."""

params = {"rows": [[3, 4]], "cols": [[2, 5]]}

def system(rows, cols):
    x = variables(len(rows), len(cols))
    return System([sum(line) == total for line, total in zip(x + list(zip(*x)), list(rows) + list(cols))])
