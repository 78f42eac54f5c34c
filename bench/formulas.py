"""Terms and formulas as tuples (operator, *arguments).

A variable is ("var", name, level): level 0 is an element, 1 a set of elements, 2 a set of sets,
and -1 an integer.
"""

from collections.abc import Callable
from typing import Any

Term = tuple[Any, ...]


def var(name: str, level: int) -> Term:
    return ("var", name, level)


def many(prefix: str, count: int, level: int) -> list[Term]:
    return [var(f"{prefix}{i}", level) for i in range(count)]


def num(value: int) -> Term:
    return ("num", value)


def operator(name: str) -> Callable[..., Term]:
    return lambda *args: (name, *args)


union, inter, minus, enum, card = map(operator, ["union", "inter", "minus", "enum", "card"])
member, subset, eq, neg, both, either = map(operator, ["in", "subset", "=", "not", "and", "or"])
plus, less, distinct = map(operator, ["+", "<", "distinct"])
EMPTY: Term = ("empty",)


def level(t: Term) -> int:
    kind = t[0]
    if kind == "var":
        return int(t[2])
    if kind == "enum":
        return level(t[1]) + 1
    if kind in ("num", "+", "card"):
        return -1
    return 1 if kind == "empty" else level(t[1])


def variables(t: Term, found: dict[str, int]) -> dict[str, int]:
    if t[0] == "var":
        found[t[1]] = t[2]
    for arg in t[1:]:
        if isinstance(arg, tuple):
            variables(arg, found)
    return found
