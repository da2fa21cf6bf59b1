"""The partitions of n, by how often each part occurs."""

params = {"n": [10]}

def system(n):
    return System([sum([(i + 1) * v for i, v in enumerate(variables(n))]) == n])
