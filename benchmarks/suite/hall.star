"""Lecture hall partitions, x1/1 <= ... <= xn/n.

They are graded by their sum or by their last part. A cap other than 0 bounds the sum.
"""

params = {"n": [4], "cap": [0], "by_last": [0]}

def system(n, cap, by_last):
    x = variables(n)
    rows = [(i + 1) * x[i - 1] <= i * x[i] for i in range(1, n)]
    if cap:
        rows.append(sum(x) <= cap)
    return System(rows, grading = x[-1] if by_last else sum(x))
