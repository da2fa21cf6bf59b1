"""Tables of non-negative integers with given row sums and column sums."""

params = {"rows": [[6, 6], [3, 4, 5]], "cols": [[5, 7], [4, 4, 4], [2, 3, 3, 4]]}

def system(rows, cols):
    x = variables(len(rows), len(cols))
    return System(
        [sum(x[i]) == rows[i] for i in range(len(rows))] +
        [sum([row[j] for row in x]) == cols[j] for j in range(len(cols))],
    )
