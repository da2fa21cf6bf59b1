"""The order-reversing maps from a poset to the non-negative integers.

The poset is a list of chains, each from low to high: [[1, 2], [1, 3], [4]] has 1 < 2, 1 < 3 and a lone 4.
The variables are in the order of the elements' numbers.
"""

params = {"poset": [[[1, 2], [1, 3]], [[1, 2, 4], [1, 3, 4]], [[1, 2], [3, 2], [3, 4], [5, 4]]]}
emit = ["series"]

def system(poset):
    elements = sorted(set([e for chain in poset for e in chain]))
    x = dict(zip(elements, variables(len(elements))))
    return System([x[low] >= x[high] for chain in poset for low, high in zip(chain, chain[1:])])
