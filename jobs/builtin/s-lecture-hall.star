"""s-lecture hall partitions: 0 <= x1/s1 <= x2/s2 <= ... <= xn/sn."""

params = {"s": product(range(1, 5), repeat = 3)}

def system(s):
    x = variables(len(s))
    return System([x[i] / s[i] <= x[i + 1] / s[i + 1] for i in range(len(s) - 1)], grading = sum(x))
