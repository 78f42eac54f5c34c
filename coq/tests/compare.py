#!/usr/bin/env python3
"""Times `syllog` and std++'s `set_solver` on growing goals about `gset nat`, as a Markdown table.

A time is that of coqc on a file with the one lemma: loading, the tactic, the solver and Qed.
"""

import argparse
import random
import tempfile
from collections.abc import Callable
from pathlib import Path

from harness import coqc

# The sets, the elements, and the hypotheses with the conclusion last.
Goal = tuple[list[str], list[str], list[str]]


def many(prefix: str, count: int) -> list[str]:
    return [f"{prefix}{number}" for number in range(count)]


def fold(goal: Goal, prefix: str, combine: str, sets: list[str]) -> str:
    """Names each partial result, as verification tools do, and gives the last."""
    result = sets[0]
    for name, operand in zip(many(prefix, len(sets)), sets[1:], strict=False):
        goal[0].append(name)
        goal[2].append(f"{name} = " + combine.format(result, operand))
        result = name
    return result


def parity(n: int) -> Goal:
    """The symmetric difference of n sets does not depend on their order."""
    goal: Goal = (many("A", n), [], [])
    xor, shuffled = "{0} ∖ {1} ∪ {1} ∖ {0}", random.Random(n).sample(many("A", n), n)
    left, right = fold(goal, "L", xor, many("A", n)), fold(goal, "R", xor, shuffled)
    goal[2].append(f"{left} = {right}")
    return goal


def distribute(n: int) -> Goal:
    """Intersection distributes over a union of n sets."""
    goal: Goal = (["X", *many("A", n)], [], [])
    parts = [f"(X ∩ {a})" for a in random.Random(n).sample(many("A", n), n)]
    left, right = fold(goal, "L", "{0} ∪ {1}", many("A", n)), fold(goal, "R", "{0} ∪ {1}", parts)
    goal[2].append(f"X ∩ {left} = {right}")
    return goal


def heap(n: int) -> Goal:
    """n steps each allocate or free a cell; free and used cells stay a partition."""

    def partition(i: int) -> str:
        return f"F{i} ∩ U{i} = ∅ ∧ F{i} ∪ U{i} = cells"

    def move(i: int, source: str, target: str) -> str:
        return (
            f"x{i} ∈ {source}{i} ∧ {source}{i + 1} = {source}{i} ∖ {{[x{i}]}} ∧ "
            f"{target}{i + 1} = {target}{i} ∪ {{[x{i}]}}"
        )

    steps = [f"{move(i, 'F', 'U')} ∨ {move(i, 'U', 'F')}" for i in range(n)]
    sets = ["cells", *many("F", n + 1), *many("U", n + 1)]
    return sets, many("x", n), [partition(0), *steps, partition(n)]


def pigeons(n: int) -> Goal:
    """n + 1 different elements are not among n."""
    birds, holes = many("p", n + 1), many("h", n)
    apart = [f"{p} ≠ {q}" for i, p in enumerate(birds) for q in birds[:i]]
    inclusion = f"{{[{'; '.join(birds)}]}} ⊆ ({{[{'; '.join(holes)}]}} : gset nat)"
    return [], birds + holes, [*apart, inclusion, "False"]


FAMILIES: dict[Callable[[int], Goal], list[int]] = {
    parity: [3, 6, 12],
    distribute: [5, 10, 50, 200],
    heap: [1, 2, 5, 20],
    pigeons: [2, 3, 6],
}


def lemma(goal: Goal, tactic: str) -> str:
    sets, elements, formulas = goal
    kinds = [(sets, "gset nat"), (elements, "nat")]
    binders = " ".join(f"({' '.join(names)} : {kind})" for names, kind in kinds if names)
    library = "From Syllog Require Import Gset.\n" if tactic == "syllog" else ""
    statement = " →\n  ".join(f"({formula})" for formula in formulas)
    return (
        f"From stdpp Require Import gmap.\n{library}"
        f"Lemma goal {binders} :\n  {statement}.\nProof. {tactic}. Qed.\n"
    )


def main(tactics: list[str], limit: int, folder: Path) -> None:
    print("| Goal | n |", " | ".join(f"`{tactic}`" for tactic in tactics), "|")
    print("|---|---|" + "---|" * len(tactics))
    for family, sizes in FAMILIES.items():
        stopped: set[str] = set()
        for n in sizes:
            cells = []
            for tactic in tactics:
                if tactic in stopped:
                    cells.append("not run")
                    continue
                done = coqc(folder, lemma(family(n), tactic), limit)
                if done.code < 0:
                    stopped.add(tactic)
                failure = (
                    f"over {limit} s" if done.code < 0 else f"fails after {done.seconds:.1f} s"
                )
                cells.append(failure if done.code else f"{done.seconds:.1f} s")
            print(f"| {family.__name__} | {n} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("tactics", nargs="*", default=["syllog", "set_solver"])
    cli.add_argument("--limit", type=int, default=60, help="seconds of CPU time for one goal")
    options = cli.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        main(options.tactics, options.limit, Path(scratch))
