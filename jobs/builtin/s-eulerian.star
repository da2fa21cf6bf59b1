"""The s-lecture hall polytope 0 <= x1/s1 <= ... <= xn/sn <= t, graded by its dilation t.

The numerator of its series is the s-Eulerian polynomial. s = (1, ..., n) gives the Eulerian one.
"""

params = {"s": [list(range(1, n + 1)) for n in range(1, 8)]}

def system(s):
    x = variables(len(s))
    t = variables(1)[0]
    heights = [x[i] / s[i] for i in range(len(s))] + [t]
    return System([heights[i] <= heights[i + 1] for i in range(len(s))], grading = t)
