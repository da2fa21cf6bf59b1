"""The ways to make a total from weights: w1 x1 + ... + wn xn = total."""

params = {"weights": [[6, 9, 20]], "total": range(0, 61)}

def system(weights, total):
    x = variables(len(weights))
    return System([sum([weights[i] * x[i] for i in range(len(x))]) == total], grading = sum(x))
