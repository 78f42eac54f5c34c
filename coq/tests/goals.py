#!/usr/bin/env python3
"""The tactic closes a random goal about two sets and two elements exactly if the goal is true."""

import itertools
import operator
import random
import tempfile
from collections.abc import Callable
from pathlib import Path

from harness import coqc, require

COUNT = 150

# The sets A and B as bit masks, the element y as one bit, and the proposition P. x is bit 0, and
# bits 3 to 5 are one element for each region of the Venn diagram. No goal tells more apart.
Model = tuple[int, int, int, bool]
MODELS: list[Model] = [
    (a | (regions & 0b1010) << 2, b | (regions & 0b1100) << 2, y, p)
    for a, b, y, regions, p in itertools.product(
        range(4), range(4), (1, 2), range(0, 16, 2), (False, True)
    )
]

# Each expression comes with its value in every model.
Expression = tuple[str, list[int]]
Operation = Callable[[int, int], int]

ELEMENTS: list[Expression] = [("x", [1] * len(MODELS)), ("y", [m[2] for m in MODELS])]
SETS: list[Expression] = [
    ("A", [m[0] for m in MODELS]),
    ("B", [m[1] for m in MODELS]),
    ("(∅ : gset nat)", [0] * len(MODELS)),
    *((f"({{[{name}]}} : gset nat)", values) for name, values in ELEMENTS),
]
CONSTANTS: list[Expression] = [
    ("P", [m[3] for m in MODELS]),
    ("True", [1] * len(MODELS)),
    ("False", [0] * len(MODELS)),
]
OPERATORS: dict[str, Operation] = {"∪": operator.or_, "∩": operator.and_, "∖": lambda s, t: s & ~t}
RELATIONS: dict[str, Operation] = {
    "=": operator.eq,
    "≠": operator.ne,
    "≡": operator.eq,
    "⊆": lambda s, t: not s & ~t,
    "⊂": lambda s, t: s != t and not s & ~t,
    "##": lambda s, t: not s & t,
}
CONNECTIVES: dict[str, Operation] = {
    "∧": operator.and_,
    "∨": operator.or_,
    "→": operator.le,
    "↔": operator.eq,
}


def apply(
    rng: random.Random, signs: dict[str, Operation], a: Expression, b: Expression
) -> Expression:
    sign = rng.choice(list(signs))
    return f"({a[0]} {sign} {b[0]})", list(map(signs[sign], a[1], b[1]))


def set_term(rng: random.Random, depth: int) -> Expression:
    if depth == 0 or rng.random() < 0.4:
        return rng.choice(SETS)
    return apply(rng, OPERATORS, set_term(rng, depth - 1), set_term(rng, depth - 1))


def formula(rng: random.Random, depth: int) -> Expression:
    roll = rng.random()
    if depth > 0 and roll < 0.6:
        return apply(rng, CONNECTIVES, formula(rng, depth - 1), formula(rng, depth - 1))
    if roll < 0.1:
        return apply(rng, {"=": operator.eq}, rng.choice(ELEMENTS), rng.choice(ELEMENTS))
    if roll < 0.2:
        return rng.choice(CONSTANTS)
    if roll < 0.4:
        return apply(rng, {"∈": lambda x, s: x & s > 0}, rng.choice(ELEMENTS), set_term(rng, 2))
    return apply(rng, RELATIONS, set_term(rng, 2), set_term(rng, 2))


def main(folder: Path) -> None:
    rng, goals = random.Random(0), []
    text = "From stdpp Require Import gmap.\nFrom Syllog Require Import Gset.\n"
    for _ in range(COUNT):
        goal = formula(rng, 2)
        for _ in range(2):
            goal = apply(rng, {"→": operator.le}, formula(rng, 2), goal)
        goals.append(all(goal[1]))
        proof = "syllog. Qed." if goals[-1] else "Fail syllog. Abort."
        text += f"Goal ∀ (A B : gset nat) (x y : nat) (P : Prop), {goal[0]}.\nProof. {proof}\n"
    done = coqc(folder, text)
    require(done.code == 0, done.err)
    require(done.out.count("found a counterexample") == goals.count(False), done.out)
    require(COUNT // 5 < sum(goals) < COUNT * 4 // 5, "the goals are too much alike")
    print(f"{sum(goals)} random goals proved, {goals.count(False)} with a counterexample")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
