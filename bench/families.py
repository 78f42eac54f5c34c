"""Writes scalable problems, each in the input language of every solver.

usage: families.py OUT_DIR [SEED]
A problem is NAME.smt2 (cvc5's operators), NAME.slog ({log}) and NAME.z3. Its answer, where the
construction fixes it, ends its name.
"""

import sys
from collections.abc import Callable
from functools import reduce
from itertools import combinations, pairwise
from pathlib import Path
from random import Random

from dialects import SMT_NAMES, setlog, smtlib
from formulas import (
    EMPTY,
    Term,
    both,
    card,
    distinct,
    either,
    enum,
    eq,
    inter,
    less,
    many,
    member,
    minus,
    neg,
    num,
    plus,
    subset,
    union,
    var,
)

# The answer, and the formulas.
Problem = tuple[str, list[Term]]
Sizes = dict[Callable[[int, Random], Problem], list[int]]


def fold(formulas: list[Term], name: str, combine: Callable[..., Term], sets: list[Term]) -> Term:
    """Names each partial result, as verification tools do, and returns the last."""
    result = sets[0]
    for i, s in enumerate(sets[1:]):
        named = var(f"{name}{i}", 1)
        formulas.append(eq(named, combine(result, s)))
        result = named
    return result


def chain(n: int, rng: Random) -> Problem:
    a = many("A", n, 1)
    links = [subset(x, y) for x, y in pairwise(a)]
    rng.shuffle(links)
    return "unsat", links + [neg(subset(a[0], a[-1]))]


def parity(n: int, rng: Random) -> Problem:
    """Symmetric difference of n sets does not depend on their order."""
    a = many("A", n, 1)
    f: list[Term] = []

    def xor(x: Term, y: Term) -> Term:
        return union(minus(x, y), minus(y, x))

    left, right = fold(f, "L", xor, a), fold(f, "R", xor, rng.sample(a, n))
    return "unsat", f + [neg(eq(left, right))]


def distribute(n: int, rng: Random) -> Problem:
    a, x = many("A", n, 1), var("X", 1)
    f: list[Term] = []
    left = inter(x, fold(f, "L", union, a))
    right = fold(f, "R", union, [inter(x, s) for s in rng.sample(a, n)])
    return "unsat", f + [neg(eq(left, right))]


def pigeons(n: int, rng: Random) -> Problem:
    p, h = many("P", n + 1, 0), many("H", n, 0)
    return "unsat", [distinct(*p), subset(enum(*p), enum(*rng.sample(h, n)))]


def colour(n: int, rng: Random) -> Problem:
    """Three sets cover a graph with a planted colouring, and none holds an edge."""
    v, colours = many("V", n, 0), many("C", 3, 1)
    planted = [rng.randrange(3) for _ in v]
    pairs = [(i, j) for i, j in combinations(range(n), 2) if planted[i] != planted[j]]
    f = [subset(enum(*v), reduce(union, colours))]
    for i, j in rng.sample(pairs, int(2.2 * n)):
        f += [neg(subset(enum(v[i], v[j]), c)) for c in colours]
    return "sat", f


def heap(n: int, rng: Random, leak: int | None = None) -> Problem:
    """n steps each allocate or free a cell; free and used cells stay a partition."""
    free, used, x, cells = many("F", n + 1, 1), many("U", n + 1, 1), many("X", n, 0), var("All", 1)

    def partition(i: int) -> Term:
        return both(eq(inter(free[i], used[i]), EMPTY), eq(union(free[i], used[i]), cells))

    def move(i: int, src: list[Term], dst: list[Term], lose: bool) -> Term:
        grown = dst[i] if lose else union(dst[i], enum(x[i]))
        return both(
            member(x[i], src[i]), eq(src[i + 1], minus(src[i], enum(x[i]))), eq(dst[i + 1], grown)
        )

    steps = [either(move(i, free, used, False), move(i, used, free, i == leak)) for i in range(n)]
    return "unsat" if leak is None else "sat", [partition(0), *steps, neg(partition(n))]


def leak(n: int, rng: Random) -> Problem:
    return heap(n, rng, leak=rng.randrange(n))


def tuples(n: int, rng: Random) -> Problem:
    """Kuratowski pairs, nested n deep, determine their components."""
    f: list[Term] = []

    def nest(side: str) -> tuple[list[Term], Term]:
        parts = [var(f"{side}{i}", 2 * max(i - 1, 0)) for i in range(n + 1)]
        pair = parts[0]
        for i, part in enumerate(parts[1:]):
            named = var(f"K{side}{i}", 2 * i + 2)
            f.append(eq(named, enum(enum(pair), enum(pair, part))))
            pair = named
        return parts, pair

    (xs, left), (ys, right) = nest("X"), nest("Y")
    return "unsat", f + [
        eq(left, right),
        either(*[neg(eq(x, y)) for x, y in zip(xs, ys, strict=True)]),
    ]


def mixed(n: int, rng: Random) -> Problem:
    """Random clauses over elements, sets and sets of sets."""
    pool = [many("X", n, 0), many("A", n, 1), many("S", max(2, n // 3), 2)]

    def term(level: int, depth: int) -> Term:
        roll = rng.random()
        if level == 0 or depth == 0 or roll < 0.3:
            return rng.choice(pool[level])
        if roll < 0.45:
            return enum(term(level - 1, depth - 1))
        return rng.choice([union, inter, minus])(term(level, depth - 1), term(level, depth - 1))

    def literal() -> Term:
        level = rng.choice([1, 1, 1, 2])
        if rng.random() < 0.5:
            atom = member(term(level - 1, 1), term(level, 2))
        else:
            atom = rng.choice([eq, subset])(term(level, 1), term(level, 2))
        return atom if rng.random() < 0.6 else neg(atom)

    return "open", [either(literal(), literal()) for _ in range(9 * n)]


def quorum(n: int, rng: Random) -> Problem:
    """n sets, each missing less than 1/n of the nodes, share a node."""
    nodes, q = var("Nodes", 1), many("Q", n, 1)
    f: list[Term] = []
    for s in q:
        f += [subset(s, nodes), less(plus(*[card(minus(nodes, s))] * n), card(nodes))]
    return "unsat", f + [eq(fold(f, "I", inter, rng.sample(q, n)), EMPTY)]


def queens(n: int, rng: Random) -> Problem:
    q = many("Q", n, -1)
    f: list[Term] = [("range", x, 1, n) for x in q]
    for (i, x), (j, y) in combinations(enumerate(q), 2):
        f += [neg(eq(x, y)), neg(eq(plus(x, num(j - i)), y)), neg(eq(x, plus(y, num(j - i))))]
    return "sat", f


def pigeonhole(n: int, rng: Random) -> Problem:
    p = many("P", n + 1, -1)
    return "unsat", [*(("range", x, 1, n) for x in p), distinct(*p)]


SHORTEST_RULER = {6: 17, 7: 25, 8: 34}


def golomb(n: int, rng: Random) -> Problem:
    """No ruler with n marks, and all distances different, is shorter than the best known."""
    marks, length = many("M", n, -1), SHORTEST_RULER[n] - 1
    pairs = list(combinations(marks, 2))
    gaps = many("D", len(pairs), -1)
    f: list[Term] = [eq(marks[0], num(0)), *(("range", x, 0, length) for x in marks)]
    for gap, (x, y) in zip(gaps, pairs, strict=True):
        f += [("range", gap, 1, length), eq(plus(x, gap), y)]
    return "unsat", [*f, distinct(*gaps)]


def allqueens(n: int, rng: Random) -> Problem:
    """The answer is the number of solutions."""
    return str({8: 92, 10: 724}[n]), queens(n, rng)[1]


RACE: Sizes = {
    chain: [100, 1000, 10000],
    parity: [12, 20, 28],
    distribute: [50, 200, 1000],
    pigeons: [6, 7, 8],
    colour: [15, 30, 100],
    heap: [10, 30, 100],
    leak: [10, 30, 100],
    tuples: [4, 12, 40],
    mixed: [6, 9, 12, 16, 20, 30],
    quorum: [3, 5, 8],
    queens: [12, 30, 60],
}
FINITE: Sizes = {queens: [12, 30, 60], pigeonhole: [10, 50], golomb: [6, 7, 8], allqueens: [8, 10]}
SCALE: Sizes = {chain: [10000, 100000], distribute: [1000, 10000]}


def write(out: Path, sizes: Sizes, seed: str) -> list[Path]:
    """Gives the path of each problem's .slog file."""
    out.mkdir(parents=True, exist_ok=True)
    paths = []
    for family, counts in sizes.items():
        for n in counts:
            answer, formulas = family(n, Random(f"{seed} {family.__name__} {n}"))
            paths.append(out / f"{family.__name__}-{n}-{answer}.slog")
            texts = {d: smtlib(formulas, d) for d in SMT_NAMES} | {"slog": setlog(formulas)}
            for suffix, text in texts.items():
                if text:
                    paths[-1].with_suffix(f".{suffix}").write_text(text)
    return paths


sys.setrecursionlimit(10_000)

if __name__ == "__main__":
    write(Path(sys.argv[1]), RACE | FINITE, sys.argv[2] if len(sys.argv) > 2 else "0")
