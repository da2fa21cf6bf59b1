"""A chain of k plane partition diamonds."""

params = {"k": [2]}

def system(k):
    x = variables(3 * k + 1)
    rows = []
    for i in range(0, 3 * k, 3):
        rows += [x[i] >= x[i + 1], x[i] >= x[i + 2], x[i + 1] >= x[i + 3], x[i + 2] >= x[i + 3]]
    return System(rows)
