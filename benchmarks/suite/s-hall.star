"""s-lecture-hall partitions, x1/s1 <= ... <= xn/sn."""

params = {"s": [[1, 3, 5]]}

def system(s):
    x = variables(len(s))
    return System([x[i - 1] / s[i - 1] <= x[i] / s[i] for i in range(1, len(s))])
