"""The cross-polytope by its 2^n facets, dilated."""

params = {"n": [3]}

def system(n):
    x = variables(n, free = True)
    return System([sum([s * v for s, v in zip(signs, x)]) <= 1 for signs in product([1, -1], repeat = n)], dilate = True)
