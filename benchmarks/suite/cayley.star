"""Cayley compositions: n positive parts, the first at most 2 and each at most twice the one before."""

params = {"n": [3]}

def system(n):
    x = variables(n)
    return System([v >= 1 for v in x] + [v <= 2 * before for before, v in zip([1] + x, x)])
