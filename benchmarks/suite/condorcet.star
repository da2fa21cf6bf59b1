"""Elections in which candidate 0 beats or ties each rival head to head.

With plurality = 1 the same holds in first places. A variable counts the voters with one ranking.
"""

params = {"candidates": [3], "plurality": [0]}

def system(candidates, plurality):
    rankings = [[]]
    for _ in range(candidates):
        rankings = [r + [c] for r in rankings for c in range(candidates) if c not in r]
    voters = zip(rankings, variables(len(rankings)))
    rivals = range(1, candidates)
    rows = [sum([v if r.index(0) < r.index(c) else -v for r, v in voters]) >= 0 for c in rivals]
    if plurality:
        firsts = [sum([v for r, v in voters if r[0] == c]) for c in range(candidates)]
        rows += [firsts[0] >= firsts[c] for c in rivals]
    return System(rows)
