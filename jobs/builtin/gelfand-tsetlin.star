"""Gelfand-Tsetlin patterns with a given top row, and a given content unless that is [].

The count is the dimension of the representation of GL(n), or with a content the Kostka number. The top row
is a partition, and the shorter of the two lists is filled up with zeros.
"""

params = {"top": [[2, 1, 0], [3, 2, 1, 0], [4, 2, 0, 0]], "content": [[], [2, 2, 1, 1]]}
emit = ["count"]

def system(top, content):
    if list(top) != sorted(top, reverse = True) or min(top, default = 0) < 0:
        fail("the top row must be a partition: weakly decreasing, and not negative")
    n = max(len(top), len(content))
    rows = [list(top) + [0] * (n - len(top))] + [variables(k) for k in range(n - 1, -1, -1)]
    constraints = []
    for above, below in zip(rows, rows[1:]):
        constraints += [[above[j] >= below[j], below[j] >= above[j + 1]] for j in range(len(below))]
    if content:
        constraints += [sum(rows[n - k]) == sum(content[:k]) for k in range(1, n + 1)]
    return System(constraints)
