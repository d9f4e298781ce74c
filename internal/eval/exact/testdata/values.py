"""Writes values.txt, with mpmath: python3 values.py > values.txt"""
import random

import mpmath as mp

mp.mp.dps = 1200
random.seed(1)
edges = [5e-324, 1e-310, 1e-200, 1e-17, 1e-8, 0.175, 0.35, 0.4142, 0.5, 0.7071067811865476, 1 - 2**-53, 1 + 2**-52,
         1.5707963267948966, 2.4142, 3.141592653589793, 19.1, 355.0, 709.5, 709.8, 745.2, 1e5]
large = [2.0**44, 1e22, 1.7e308]


def line(name, f, *operands):
    print(name, *map(repr, operands), mp.nstr(f(*map(mp.mpf, operands)), 75, min_fixed=0, max_fixed=0))


for name in "exp log sqrt sin cos tan atan tanh".split():
    for x in edges + ([] if name == "exp" else large) + [10 ** random.uniform(-2, 2) for _ in range(6)]:
        line(name, getattr(mp, name), x)
        if name in ("exp", "sin", "atan"):
            line(name, getattr(mp, name), -x)
for x, y in [(1 + 2**-52, 1e18), (1 - 2**-53, 3e17), (1e-310, 0.3), (10.0, 308.3), (-1.1, 7.0), (-1.00000001, -2.0**33), (2.0, 0.5)] + [
        (10 ** random.uniform(-3, 3), random.uniform(-40, 40)) for _ in range(20)]:
    line("pow", mp.power, x, y)
