"""Lecture hall partitions, each counted first part times last part squared."""

params = {"n": [3]}

def system(n):
    x = variables(n)
    return System([x[i] / (i + 1) <= x[i + 1] / (i + 2) for i in range(n - 1)], weight = x[0] * x[-1] * x[-1])
