"""Magic squares, or semi-magic ones with diagonals = 0.

Every line adds up to total. With total = 0 the common sum is left open, and is the grading.
"""

params = {"n": [3], "diagonals": [1], "total": [0]}

def system(n, diagonals, total):
    x = variables(n, n)
    lines = x + list(zip(*x))
    if diagonals:
        lines += [[x[i][i] for i in range(n)], [x[i][n - 1 - i] for i in range(n)]]
    if total:
        return System([sum(line) == total for line in lines])
    return System([sum(line) == sum(x[0]) for line in lines[1:]], grading = sum(x[0]))
