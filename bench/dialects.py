"""Writes formulas in the input language of each solver.

Z3 gets sets as arrays: its FiniteSet theory, in version 5.5, answers sat on several of the
unsatisfiable problems.
"""

import itertools
from functools import reduce

from formulas import Term, both, level, variables

SMT_NAMES = {
    "smt2": {
        "union": "set.union",
        "inter": "set.inter",
        "minus": "set.minus",
        "subset": "set.subset",
        "card": "set.card",
    },
    "z3": {"union": "union", "inter": "intersection", "minus": "setminus", "subset": "subset"},
}


def smtlib(formulas: list[Term], dialect: str) -> str | None:
    """The problem as a script, or None where the dialect cannot say it."""

    def sort(n: int) -> str:
        if n <= 0:
            return "Int" if n else "E"
        return f"(Set {sort(n - 1)})"

    def empty(n: int) -> str:
        return f"((as const {sort(n)}) false)" if dialect == "z3" else f"(as set.empty {sort(n)})"

    def show(t: Term) -> str:
        kind = t[0]
        if kind in ("var", "num"):
            return str(t[1])
        if kind == "empty":
            return empty(1)
        if kind == "range":
            return f"(<= {t[2]} {show(t[1])} {t[3]})"
        args = [show(a) for a in t[1:]]
        if kind == "enum" and dialect == "z3":
            return reduce(lambda s, x: f"(store {s} {x} true)", args, empty(level(t)))
        if kind == "enum":
            return reduce(
                lambda s, x: f"(set.union {s} {x})", [f"(set.singleton {x})" for x in args]
            )
        if kind == "in" and dialect == "z3":
            return f"(select {args[1]} {args[0]})"
        if kind == "in":
            kind = "set.member"
        return f"({SMT_NAMES[dialect].get(kind, kind)} {' '.join(args)})"

    lines = ["(set-logic ALL)", "(declare-sort E 0)"]
    lines += [f"(declare-const {v} {sort(n)})" for v, n in variables(both(*formulas), {}).items()]
    text = "\n".join(lines + [f"(assert {show(f)})" for f in formulas] + ["(check-sat)", ""])
    return None if "(card " in text else text


def setlog(formulas: list[Term]) -> str:
    """The problem as one {log} query; operators become constraints on new variables."""
    goals: list[str] = []
    names: dict[Term, str] = {}

    def term(t: Term) -> str:
        kind = t[0]
        if kind in ("var", "num"):
            return str(t[1])
        if kind == "empty":
            return "{}"
        args = [term(a) for a in t[1:]]
        if kind == "enum":
            return "{" + ",".join(args) + "}"
        if kind == "+":
            return " + ".join(args)
        if t not in names:
            names[t] = f"T_{len(names)}"
            name = {"union": "un", "inter": "inters", "minus": "diff", "card": "size"}[kind]
            goals.append(f"{name}({','.join(args)},{names[t]})")
        return names[t]

    def formula(t: Term, holds: bool = True) -> str:
        kind = t[0]
        if kind == "not":
            return formula(t[1], not holds)
        if kind in ("and", "or"):
            return (
                "("
                + (" & " if (kind == "and") == holds else " or ").join(
                    formula(a, holds) for a in t[1:]
                )
                + ")"
            )
        if kind == "range":
            return f"{term(t[1])} in int({t[2]},{t[3]})"
        args = [term(a) for a in t[1:]]
        if kind == "distinct":
            return " & ".join(f"{a} neq {b}" for a, b in itertools.combinations(args, 2))
        if kind == "subset":
            return f"{'' if holds else 'n'}subset({args[0]},{args[1]})"
        infix = {
            "in": ("nin", "in"),
            "<": (">=", "<"),
            "=": ("=\\=", "=:=") if level(t[1]) < 0 else ("neq", "="),
        }
        return f"{args[0]} {infix[kind][holds]} {args[1]}"

    body = [formula(f) for f in formulas]
    sorts = [f"set({v})" for v, n in variables(both(*formulas), {}).items() if n > 0]
    return "?- " + " &\n   ".join(sorts + goals + body) + ".\n"
