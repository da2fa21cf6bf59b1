"""The sides of k-gons, by perimeter: 1 <= x1 <= ... <= xk < x1 + ... + x(k-1)."""

params = {"k": range(3, 9)}

def system(k):
    x = variables(k)
    ordered = [x[i] <= x[i + 1] for i in range(k - 1)]
    return System([1 <= x[0]] + ordered + [x[-1] < sum(x[:-1])], grading = sum(x))
