"""The points of the cube [0, 1]^n whose coordinates add up to k, dilated.

The volume is the Eulerian number that counts the permutations of n - 1 letters with k - 1 descents.
"""

params = {"n": range(2, 8), "k": range(1, 4)}
emit = ["series"]

def system(n, k):
    if k >= n:
        return None
    x = variables(n)
    return System([sum(x) == k] + [entry <= 1 for entry in x], dilate = True)
