"""Alternating sign matrices: along each row and column the partial sums are 0 or 1, and end in 1."""

params = {"n": [3]}

def system(n):
    x = variables(n, n, free = True)
    lines = x + list(zip(*x))
    partial = [sum(line[:k]) for line in lines for k in range(1, n)]
    return System([s >= 0 for s in partial] + [s <= 1 for s in partial] + [sum(line) == 1 for line in lines])
