"""Lecture hall partitions: 0 <= x1/1 <= x2/2 <= ... <= xn/n."""

params = {"n": range(1, 10)}

def system(n):
    x = variables(n)
    return System([x[i] / (i + 1) <= x[i + 1] / (i + 2) for i in range(n - 1)], grading = sum(x))
