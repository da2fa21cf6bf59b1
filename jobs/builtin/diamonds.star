"""Plane partition diamonds: a chain of k squares, each decreasing from one corner to the opposite."""

params = {"k": range(1, 7)}

def system(k):
    x = variables(3 * k + 1)
    constraints = []
    for i in range(0, 3 * k, 3):
        first, upper, lower, last = x[i:i + 4]
        constraints += [first >= upper, first >= lower, upper >= last, lower >= last]
    return System(constraints, grading = sum(x))
