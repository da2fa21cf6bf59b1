"""The sides of a k-gon, in ascending order."""

params = {"k": [3]}

def system(k):
    x = variables(k)
    return System([x[0] >= 1] + [x[i - 1] <= x[i] for i in range(1, k)] + [x[-1] < sum(x[:-1])])
