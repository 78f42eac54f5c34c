#!/usr/bin/env python3
"""Runs the Coq files beside this script: the tactic, its store, side conditions and assumptions."""

import re
import tempfile
from pathlib import Path

from harness import coqc, require

HERE = Path(__file__).resolve().parent


def text_of(name: str) -> str:
    return (HERE / name).read_text(encoding="utf-8")


def lemmas(folder: Path) -> None:
    """Each file builds with the solver, and then from its store with none."""
    nowhere, store, count = folder / "no-solver", folder / "store", 0
    for name in ("Ensembles.v", "Gsets.v"):
        text = re.sub(r"(From Syllog .*\n)", rf'\1Set Syllog Store "{store}".\n', text_of(name))
        require("cannot run" in coqc(folder, text, solver=nowhere).err, f"{name} needs no solver")
        solved, stored = coqc(folder, text), coqc(folder, text, solver=nowhere)
        require(solved.code == 0 and stored.code == 0, f"{name}: {solved.err}{stored.err}")
        count += text.count("syllog. Qed.")
        print(
            f"{name}: {solved.seconds:.2f} s with the solver, {stored.seconds:.2f} s from the store"
        )
    print(f"{count} lemmas proved")
    require(count >= 50, "too few lemmas")
    for damage, message in (("0x0\n", "is rejected"), ("words\n", "is no certificate")):
        for file in store.iterdir():
            file.write_text(damage)
        require(message in " ".join(coqc(folder, text).err.split()), f"no `{message}`")


def main(folder: Path) -> None:
    lemmas(folder)
    refused = coqc(folder, text_of("Refused.v"))
    require(refused.code == 0, refused.err)
    messages = re.sub(r"^File .*\n.*failed with message:\n", "", refused.out, flags=re.MULTILINE)
    require(messages == text_of("Refused.out"), f"Refused.v printed:\n{messages}")

    conditions = coqc(folder, text_of("Conditions.v"))
    require(conditions.code == 0, conditions.err)

    printed = coqc(folder, text_of("Assumptions.v"))
    found = set(re.findall(r"^([\w.']+)\s+:", printed.out, re.MULTILINE))
    allowed = set(text_of("assumptions.txt").split())
    require(found == allowed, f"the assumptions differ in {found ^ allowed}\n{printed.err}")
    print(f"{len(found)} assumptions, as listed")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
