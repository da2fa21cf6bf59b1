"""Chains with a gap."""

params = {"n": [3], "gap": [1]}

def system(n, gap):
    x = variables(n)
    return System([x[i] + gap <= x[i + 1] for i in range(n - 1)] + [x[0] / 2 < 3, congruent(sum(x), 0, 2)], grading = sum(x))
