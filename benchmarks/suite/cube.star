"""Parts of the cube 0 <= x <= top in n dimensions.

A hypersimplex has the sum total. In a zigzag each two neighbours add up to at most top. With
ehrhart = 1 the polytope is dilated.
"""

params = {"shape": ["hypersimplex"], "n": [4], "top": [1], "total": [2], "ehrhart": [0]}

def system(shape, n, top, total, ehrhart):
    x = variables(n)
    if shape == "hypersimplex":
        rows = [v <= top for v in x] + [sum(x) == total]
    else:
        rows = [x[i] + x[i + 1] <= top for i in range(n - 1)]
    return System(rows, dilate = bool(ehrhart))
