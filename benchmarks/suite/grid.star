"""Plane partitions in rows x cols: entries fall weakly along rows and columns.

With top > 0 no entry is over top. With ehrhart = 1 the bound is 1 and is dilated, which gives the
Ehrhart series of the order polytope.
"""

params = {"rows": [2], "cols": [2], "top": [0], "ehrhart": [0]}

def system(rows, cols, top, ehrhart):
    x = variables(rows, cols)
    falls = [line[i] >= line[i + 1] for line in x + list(zip(*x)) for i in range(len(line) - 1)]
    if top or ehrhart:
        falls.append(x[0][0] <= max(top, ehrhart))
    return System(falls, dilate = bool(ehrhart))
