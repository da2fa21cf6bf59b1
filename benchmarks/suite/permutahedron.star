"""The lattice points of the permutahedron: any k entries add up to at least 1 + ... + k."""

params = {"n": [3]}

def system(n):
    x = variables(n)
    subsets = [[v for chosen, v in zip(mask, x) if chosen] for mask in product([0, 1], repeat = n)]
    least = lambda k: k * (k + 1) // 2
    return System([sum(s) >= least(len(s)) for s in subsets if 0 < len(s) and len(s) < n] + [sum(x) == least(n)])
