"""Integer flows on a directed graph, with a given net outflow at each vertex.

The vertices are 1, ..., len(netflow), and an edge is [from, to]. On the complete graph the count is
Kostant's partition function.
"""

params = {
    "edges": [list(combinations(range(1, 6), 2))],
    "netflow": [[1, 0, 0, 0, -1], [1, 1, 1, 1, -4], [1, 2, 3, 4, -10]],
}
emit = ["count"]

def system(edges, netflow):
    x = variables(len(edges))
    outflow = {vertex + 1: [] for vertex in range(len(netflow))}
    for flow, edge in zip(x, edges):
        if len(edge) != 2 or edge[0] not in outflow or edge[1] not in outflow:
            fail("an edge is [from, to] with vertices from 1 to %d, the length of netflow, unlike %s" % (len(netflow), list(edge)))
        outflow[edge[0]].append(flow)
        outflow[edge[1]].append(-flow)
    return System([sum(outflow[vertex + 1]) == net for vertex, net in enumerate(netflow)])
