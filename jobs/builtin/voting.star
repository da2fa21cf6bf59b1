"""Elections in which the first candidate beats or ties each rival head to head, by number of voters.

There is a variable for each ranking of the candidates, in lexicographic order, counting its voters.
"""

params = {"candidates": [2, 3]}

def rankings(candidates):
    if not candidates:
        return [[]]
    return [[top] + rest for top in candidates for rest in rankings([c for c in candidates if c != top])]

def system(candidates):
    orders = rankings(list(range(candidates)))
    x = variables(len(orders))

    def preferring(a, b):
        return sum([voters for voters, order in zip(x, orders) if order.index(a) < order.index(b)])

    return System([preferring(0, rival) >= preferring(rival, 0) for rival in range(1, candidates)], grading = sum(x))
