"""Anti-lecture hall compositions: 0 <= x1/n <= x2/(n-1) <= ... <= xn/1."""

params = {"n": range(1, 9)}

def system(n):
    x = variables(n)
    return System([x[i] / (n - i) <= x[i + 1] / (n - i - 1) for i in range(n - 1)], grading = sum(x))
