"""The criterion on every pair over Z/N, by PARI's Smith forms. It finds no orbits.

usage: pari_census.py N STATES INPUTS
"""

import json
import sys

from cypari import pari

# M_i is the cokernel of [B ... A^(i-1)B | N I] over Z, and is free when its divisors are 1 or N.
COUNT = """(N, n, m) ->
  my(reachable = 0, brunovsky = 0, relations = N * matid(n), blocks = List());
  forvec(v = vector(n * m, i, [0, N - 1]), listput(blocks, matrix(n, m, i, j, v[(i - 1) * m + j])));
  forvec(v = vector(n * n, i, [0, N - 1]),
    my(A = matrix(n, n, i, j, v[(i - 1) * n + j]));
    foreach(blocks, B,
      my(block = B, span = relations, free = 1);
      for(i = 1, n,
        span = concat(span, block);
        my(divisors = matsnf(span, 4));
        if(#divisors == 0, reachable++; brunovsky += free; break);
        free = free && divisors[#divisors] == N;
        block = A * block)));
  [reachable, brunovsky]
"""

if __name__ == "__main__":
    reachable, brunovsky = pari(" ".join(COUNT.split()))(*map(int, sys.argv[1:]))
    json.dump({"reachable": int(reachable), "brunovsky": int(brunovsky)}, sys.stdout)
