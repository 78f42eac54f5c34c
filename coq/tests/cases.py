#!/usr/bin/env python3
"""Certifies indexed cases, exports each certificate, and has Coq check it.

A row of an index is: name, tier, expected answers, and a {log} goal or @FILE beside the index.
"""

import argparse
import random
import statistics
import tempfile
from pathlib import Path

from harness import coqc, export, joined, replay_all, require, syllog

BATCH = 100


def exports(options: argparse.Namespace, folder: Path) -> tuple[dict[str, str], int]:
    """The export of each case that has one, and the number of certified cases."""
    rows = [
        (index.parent, line.split("\t"))
        for index in options.indexes
        for line in index.read_text(encoding="utf-8").splitlines()
    ]
    random.Random(options.seed).shuffle(rows)
    texts, certified, cert = {}, 0, folder / "case.cert"
    for parent, (name, _, _, source) in rows:
        if certified == options.sample:
            break
        problem = parent / source[1:]
        if not source.startswith("@"):
            problem = folder / "case.slog"
            problem.write_text(f"?- {source}.\n", encoding="utf-8")
        if syllog(*options.command.split(), problem, "--cert", cert, "--timeout", "4").code == 0:
            certified += 1
            exported = export(problem, cert)
            if exported.code == 0:
                texts[name] = exported.out
            else:
                print(f"{name}: {exported.err.strip()}")
        else:
            require(options.open, f"{name} has no certificate")
    return texts, certified


def one_by_one(texts: dict[str, str], folder: Path) -> int:
    seconds = []
    for name, text in texts.items():
        checked = coqc(folder, text, limit=60)
        if checked.code == 0:
            seconds.append(checked.seconds)
        else:
            print(f"{name}: coqc failed: {checked.err.strip()[:200]}")
    require(bool(seconds), "coqc accepts nothing")
    print(f"CPU time of coqc: median {statistics.median(seconds):.2f} s, most {max(seconds):.2f} s")
    return len(seconds)


def together(texts: dict[str, str], folder: Path) -> int:
    names, accepted = list(texts), 0
    for start in range(0, len(names), BATCH):
        batch = names[start : start + BATCH]
        sources = [texts[name] for name in batch]
        is_proved = coqc(folder, joined(sources), limit=300).code == 0
        verdicts = [True] * len(batch) if is_proved else replay_all(folder, sources)
        accepted += sum(verdicts)
        for name, verdict in zip(batch, verdicts, strict=True):
            if not verdict:
                print(f"{name}: Coq's checker rejects it")
    return accepted


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("indexes", nargs="+", type=Path)
    cli.add_argument("--command", default="solve", help="what writes the certificates")
    cli.add_argument("--sample", type=int, help="stop after so many certified cases")
    cli.add_argument("--seed", type=int, default=0)
    cli.add_argument("--need", type=float, default=1.0, help="the share that must be accepted")
    cli.add_argument("--open", action="store_true", help="skip the cases that get no certificate")
    cli.add_argument("--together", action="store_true", help="many cases to a run of coqc, untimed")
    options = cli.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        texts, certified = exports(options, Path(scratch))
        accepted = (together if options.together else one_by_one)(texts, Path(scratch))
    print(f"{options.command}: Coq accepts {accepted} of {certified} certified cases")
    require(certified > 0 and accepted >= options.need * certified, "too few")


if __name__ == "__main__":
    main()
