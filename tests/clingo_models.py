"""Holds `syllog models` to clingo on seeded random programs without aggregates.

usage: clingo_models.py SYLLOG [PROGRAMS]
"""

import json
import random
import subprocess
import sys

import clingo

ARITIES = {"p": 1, "q": 1, "r": 1, "e": 2, "a": 0, "b": 0}


def atom(rng, arguments):
    name = rng.choice(list(ARITIES))
    chosen = ",".join(rng.choice(arguments) for _ in range(ARITIES[name]))
    return f"{name}({chosen})" if chosen else name


def rule(rng):
    """One rule, for Syllog and for clingo."""
    variables = ["X", "Y"][: rng.randrange(3)]
    arguments = [*variables, *variables, "1", "2"]
    body = [(f"n({variable})",) * 2 for variable in variables]
    for _ in range(rng.randrange(1, 4)):
        called = atom(rng, arguments)
        body.append(
            (called, called) if rng.random() < 0.45 else (f"neg({called})", f"not {called}")
        )
    if len(variables) == 2 and rng.random() < 0.5:
        body.append(
            rng.choice([("X < Y", "X < Y"), ("X neq Y", "X != Y"), ("Y is X+1", "Y = X+1")])
        )
    head = atom(rng, arguments) if rng.random() < 0.93 else ""
    ours, theirs = zip(*body, strict=True)
    return f"{head} :- {' & '.join(ours)}.", f"{head} :- {', '.join(theirs)}."


def program(seed):
    rng = random.Random(seed)
    rules = [("n(1). n(2). n(3).",) * 2]
    for _ in range(rng.randrange(3)):
        one, other = atom(rng, ["X", "1"]), atom(rng, ["X", "2"])
        for head, denied in [(one, other), (other, one)]:
            rules.append((f"{head} :- n(X) & neg({denied}).", f"{head} :- n(X), not {denied}."))
    rules += [rule(rng) for _ in range(rng.randrange(2, 8))]
    return ["\n".join(side) for side in zip(*rules, strict=True)]


def syllog_models(syllog, text):
    command = [syllog, "models", "--json", "-e", text]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    *models, end = map(json.loads, output.splitlines())
    assert end["complete"], text
    return sorted(sorted(model["atoms"]) for model in models)


def clingo_models(text):
    control = clingo.Control(["0", "--warn=none"])
    control.add(text)
    control.ground()
    with control.solve(yield_=True) as models:
        return sorted(sorted(map(str, model.symbols(atoms=True))) for model in models)


def main(syllog, programs="1000"):
    counts = []
    for seed in range(int(programs)):
        ours, theirs = program(seed)
        found = syllog_models(syllog, ours)
        assert found == clingo_models(theirs), f"seed {seed}:\n{ours}"
        counts.append(len(found))
    assert min(counts) == 0 and max(counts) > 4
    print(
        f"{programs} programs agree: {sum(counts)} models, and {counts.count(0)} programs with none"
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
