#!/usr/bin/env python3
"""The rules in Coq are those in Rust: they agree on the examples of the Rust checker's own tests.

crates/logic/tests/text/mod.rs describes the terms in steps.txt and rewrites.txt.
"""

import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import COQ, REPOSITORY, coqc, require

OPERATORS = {
    "list": "Enumerate",
    "cup": "Union",
    "cap": "Intersection",
    "diff": "Difference",
    "..": "Interval",
    "#": "Cardinality",
    "+": "Sum",
    "*": "Product",
    "div": "Quotient",
    "ite": "Ite",
    "not": "Not",
    "and": "And",
    "or": "Or",
    "iff": "Iff",
    "=": "Equal",
    "distinct": "Distinct",
    "in": "Member",
    "sub": "Subset",
    "<=": "AtMost",
    "natural": "(Call 1)",
}
DECLARED = {"n": "IntSort", "g": "IntSort", "u": '(sort_named "U")'}

PREAMBLE = """
From Syllog Require Import Notation Check.

Definition defs := [define (call 1) [local 90] (one_of [local 90 ≐ con "z" [];
  for_some [local 91] [local 90 ≐ con "s" [local 91]; call 1 [local 91]]])].
Definition takes ds code ts ss :=
  every (fix allowed t := is_allowed (Problem ds defs [] []) (head t) (arguments t) &&&
    let 'Node _ args := t in every allowed args) ts &&&
  if infer ds defs [] (State (Atoms Leaf Leaf 1 0) Leaf 1) (Rule code ts ss) then true else false.
Definition builds ds code ts ss ps bs := takes ds code ts ss &&&
  match (let? r := nth_error rules code in build r (Context ds defs 0) ts ss) with
  | Some i => every2 (every2 same) (premises i :: branches i) (ps :: bs)
  | None => false
  end.
Definition gives ds code cs alts :=
  let q := Problem ds defs cs [] in
  let news a := filter (fun c => negb (some (same c) (tl cs))) (constraints a) in
  some (fun a => some (fun side =>
    match rewrite_step q code 0 0 side [] a with
    | Some l => every2 (every2 same) (map news l) alts
    | None => false
    end) [None; Some ⊤]) (start q).
"""


class Untyped(Exception):
    """A sort stands for a term, or a term for a sort. Coq's syntax has no such thing."""


def listed(items: list[str]) -> str:
    return "[" + "; ".join(items) + "]"


class Reader:
    """Reads s-expressions as Coq terms. Each comes with whether it is a sort."""

    def __init__(self) -> None:
        self.symbols: dict[str, str] = {}

    def declarations(self) -> str:
        return listed(list(self.symbols.values()))

    def read(self, text: str) -> list[tuple[str, bool]]:
        for old, new in [
            ("[", "(is "),
            ("]", " (set any))"),
            ("⊤", ""),
            ("{", "(list "),
            ("}", ")"),
        ]:
            text = text.replace(old, new)
        return self.until_bracket(iter(re.findall(r"[()~]|[^\s()~]+", text)))

    def terms(self, text: str) -> str:
        return listed(of_kind(self.read(text), False))

    def branches(self, text: str) -> str:
        return listed([self.terms(part) for part in text.split("|") if part.strip() != "⊥"])

    def until_bracket(self, tokens: Iterator[str]) -> list[tuple[str, bool]]:
        return list(iter(lambda: self.next(tokens), ("", False)))

    def next(self, tokens: Iterator[str]) -> tuple[str, bool]:
        match next(tokens, ")"):
            case ")":
                return "", False
            case "~":
                return self.apply("not", [self.next(tokens)])
            case "(":
                return self.apply(next(tokens), self.until_bracket(tokens))
            case word:
                return self.apply(word, [])

    def apply(self, head: str, args: list[tuple[str, bool]]) -> tuple[str, bool]:
        if head in ("any", "int", "set", "either") or head[0] in ":@":
            parts = of_kind(args, True)
            simple = {"any": "AnySort", "int": "IntSort", "set": f"(SetOf {' '.join(parts)})"}
            named = {
                ":": f'(built "{head[1:]}" {listed(parts)})',
                "@": f'(sort_named "{head[1:]}")',
            }
            return simple.get(head) or named.get(head[0]) or f"(Either {listed(parts)})", True
        if head in ("p", "q"):
            return self.apply("is", [self.apply(head + "_", []), ("IntSort", True)])
        if head == "is":
            operator, args = f"(Is {of_kind(args[1:], True)[0]})", args[:1]
        elif head in ("exists", "collect"):
            count = re.findall(r"\d+", args[0][0])[0]
            operator, args = (
                f"({'Exists' if head == 'exists' else 'Comprehension'} {count})",
                args[1:],
            )
        else:
            operator = self.operator(head, len(args))
        return f"(Node {operator} {listed(of_kind(args, False))})", False

    def operator(self, head: str, arity: int) -> str:
        if head in OPERATORS:
            return OPERATORS[head]
        if re.fullmatch(r"-?\d+", head):
            return f"(Integer ({head}))"
        if head[0] == "'":
            return f'(Construct (name_of "{head[1:]}"))'
        if head[0] == "w":
            return f"(Apply (Witness {head[1:]}))"
        if head[0] == "$":
            return f"(Bound {head[1:]})"
        sort = DECLARED.get(head, "AnySort")
        self.symbols.setdefault(head, f"Declaration {len(self.symbols) + 1} {arity} {sort}")
        return f"(Apply (Symbol {list(self.symbols).index(head) + 1}))"


def of_kind(items: list[tuple[str, bool]], sorts: bool) -> list[str]:
    if any(is_sort != sorts for _, is_sort in items):
        raise Untyped
    return [text for text, _ in items]


def rows(name: str, table: str) -> Iterator[tuple[str, int, bool, str, str]]:
    """The rule, its code, whether Rust accepts the step, its terms and its outcome."""
    entries = (COQ / "theories" / table).read_text(encoding="utf-8")
    names = re.findall(r"(\w+)_(?:sound|equivalence);?$", entries, re.MULTILINE)
    rule = ""
    for line in (
        (REPOSITORY / "crates/checker/tests" / name).read_text(encoding="utf-8").splitlines()
    ):
        if line[:1] in ("+", "-"):
            terms, outcome = line[1:].split("::")
            yield rule, names.index(rule), line[0] == "+", terms, outcome
        elif line[:1].isalpha():
            rule = line.split(":")[0]


def checks() -> Iterator[tuple[str, str]]:
    """Each example, with a Coq expression that must be true."""
    for rule, code, accepted, terms, outcome in rows("steps.txt", "Rules/Table.v"):
        reader = Reader()
        try:
            args = reader.read(terms)
            first = next((i for i, (_, is_sort) in enumerate(args) if is_sort), len(args))
            step = f"{code} {listed(of_kind(args[:first], False))} {listed(of_kind(args[first:], True))}"
        except Untyped:
            require(not accepted, f"{rule}:{terms} has no Coq form")
            continue
        if accepted:
            premises, branches = outcome.split("=>")
            expected = f"{reader.terms(premises)} {reader.branches(branches)}"
            yield f"{rule}:{terms}", f"builds {reader.declarations()} {step} {expected}"
        elif outcome.strip() != "TooLarge":
            yield f"{rule}:{terms}", f"negb (takes {reader.declarations()} {step})"
    for rule, code, accepted, terms, outcome in rows("rewrites.txt", "Rewrite/Rewrites.v"):
        # A computed value is advice from the exporter, so only whole traces test those steps.
        if accepted and rule != "compute" and not (rule == "bind" and "(+" in terms):
            reader = Reader()
            step = f"{code} {reader.terms(terms)} {reader.branches(outcome)}"
            yield f"{rule}:{terms}", f"gives {reader.declarations()} {step}"


def main(folder: Path) -> None:
    examples = list(checks())
    done = coqc(folder, PREAMBLE + "".join(f"Compute {check}.\n" for _, check in examples))
    require(done.code == 0, done.err)
    results = re.findall(r"= (true|false)", done.out)
    wrong = [name for (name, _), result in zip(examples, results, strict=True) if result != "true"]
    require(not wrong, "Coq differs from Rust on\n" + "\n".join(wrong))
    print(f"Coq agrees with Rust on {len(examples)} steps")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
