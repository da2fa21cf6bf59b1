"""The cyclic polytope on the points (t, t^2, ..., t^d) for t = 0, ..., n - 1, by its vertices and dilated."""

params = {"d": [2], "n": [4]}

def system(d, n):
    x = variables(d, free = True)
    return System([in_hull(x, vertices = [[pow(t, k + 1) for k in range(d)] for t in range(n)])], dilate = True)
