"""Flows along the edges i < j of a complete graph, with the given net outflow at each vertex."""

params = {"outflow": [[2, 1, -3]]}

def system(outflow):
    n = len(outflow)
    edges = [(i, j) for i in range(n) for j in range(i + 1, n)]
    flow = dict(zip(edges, variables(len(edges))))
    return System([
        sum([flow[(v, j)] for j in range(v + 1, n)]) - sum([flow[(i, v)] for i in range(v)]) == outflow[v]
        for v in range(n)
    ])
