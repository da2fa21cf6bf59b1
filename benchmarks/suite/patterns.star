"""Gelfand-Tsetlin patterns with the given top row, which falls."""

params = {"top": [[2, 1, 0]]}

def system(top):
    rows = [top] + [variables(k) for k in range(len(top) - 1, 0, -1)]
    return System([[above[i] >= v, v >= above[i + 1]] for above, row in zip(rows, rows[1:]) for i, v in enumerate(row)])
