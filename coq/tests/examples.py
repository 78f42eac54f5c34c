#!/usr/bin/env python3
"""coqc accepts the export of every example in certs/, and refuses it with another statement."""

import tempfile
from pathlib import Path

from harness import coqc, examples, export, replay_all, require, syllog

# A problem, the command that certifies it, and a change to the exported statement.
TAMPERED = [
    ("un(A,B,C) & X in A & X nin C", "solve", "X' ∉ C'", "X' ∈ C'"),
    ("X in {1,2} & X neq 1", "solve", "has_value X' (num 2)", "has_value X' (num 1)"),
    ("X in {1,2,3}", "answers", "Answer [num 2] [];", ""),
    ("X in {1,2,3}", "answers", "Answer [num 2] []", "Answer [num 4] []"),
    ("X in {1,2,3}", "answers", "Answer [num 3] []", "Answer [num 3] []; Answer [num 4] []"),
    ("X in {1,2,3}", "answers", "⦃num 1; num 2; num 3⦄", "⦃num 1; num 2; num 3; num 4⦄"),
    ("X nin S", "answers", "X' ∉ S']]", "X' ∈ S']]"),
]

HOSTILE = """(declare-sort |*) Axiom s : False. (* "| 0)
(declare-const |a. Axiom evil : False. "(*| |*) Axiom s : False. (* "|)
(declare-const |a* Axiom evil : False* "(.| |*) Axiom s : False. (* "|)
(declare-const |query| Int) (declare-const |é
Qed.| Int)
(assert (distinct |a. Axiom evil : False. "(*| |a* Axiom evil : False* "(.|))
(assert (< query |é
Qed.|))
(check-sat)
"""


def certified(folder: Path, name: str, text: str, command: str) -> str:
    problem, cert = folder / name, folder / "problem.cert"
    problem.write_text(text, encoding="utf-8")
    require(syllog(command, problem, "--cert", cert).code == 0, f"no certificate for {text}")
    return export(problem, cert).out


def main(folder: Path) -> None:
    for problem, cert in examples():
        exported = export(problem, cert)
        require(exported.code == 0, f"{problem.name}: {exported.err}")
        checked = coqc(folder, exported.out)
        require(checked.code == 0, f"{problem.name}: {checked.err}")
        theorems = exported.out.count("\nTheorem ")
        require(theorems > 0, f"{problem.name}: no theorem")
        print(f"{problem.name}: {theorems} proved, {checked.seconds:.2f} s")

    for goal, command, old, new in TAMPERED:
        text = certified(folder, "problem.slog", f"?- {goal}.\n", command)
        require(old in text, f"{goal}: no `{old}` in\n{text}")
        verdicts = replay_all(folder, [text, text.replace(old, new)])
        require(verdicts == [True, False], f"{goal}: with `{new}` for `{old}`: {verdicts}")
    print(f"{len(TAMPERED)} changed statements refused")

    text = certified(folder, "problem.smt2", HOSTILE, "solve")
    checked = coqc(
        folder, text + "Fail Check Query1.evil. Fail Check Query1.s. Check Query1.claim."
    )
    require(checked.code == 0, f"hostile names: {checked.err}")

    deep, wide = " ∪ ".join(["a"] * 3000), ", ".join(f"x{n}" for n in range(1000))
    text = certified(folder, "problem.mlss", f"satisfy x ∈ {deep}. prove x0 ∈ {{{wide}}}.", "solve")
    checked = coqc(folder, text + "Check Query1.claim. Check Query2.claim.")
    require(checked.code == 0, f"deep and wide terms: {checked.err}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
