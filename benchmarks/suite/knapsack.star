"""Knapsacks: weights . x = total.

The cases cuww1 and cuww5 are from Cornuéjols, Urbaniak, Weismantel and Wolsey, and prob1 is from
Aardal and Lenstra.
"""

params = {"weights": [[2, 3]], "total": [12]}

def system(weights, total):
    x = variables(len(weights))
    return System([sum([w * v for w, v in zip(weights, x)]) == total])
