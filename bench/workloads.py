"""Problems in the shapes that verifiers and modellers send, as SMT-LIB text."""

from collections.abc import Callable, Iterable
from itertools import combinations
from pathlib import Path
from random import Random

# The answer, the sort of each variable, and the commands.
Workload = tuple[str, dict[str, str], list[str]]
Sizes = dict[Callable[[int, Random], Workload], list[int]]


def numbered(count: int, **sorts: str) -> dict[str, str]:
    return {f"{stem}{i}": sort for stem, sort in sorts.items() for i in range(count)}


def asking(formulas: Iterable[str]) -> list[str]:
    return [*(f"(assert {formula})" for formula in formulas), "(check-sat)"]


def dialogue(n: int, rng: Random) -> Workload:
    """A hierarchy of roles, and n questions about one role each, in scopes of their own."""
    parents = [rng.randrange(max(1, i)) for i in range(2 * n)]
    commands = [f"(assert (set.subset R{i} R{parents[i]}))" for i in range(1, 2 * n)]
    for role in (rng.randrange(1, 2 * n) for _ in range(n)):
        claim = f"(not (set.subset R{role} R{parents[parents[role]]}))"
        commands += ["(push 1)", *asking([claim]), "(pop 1)"]
    return "unsat", numbered(2 * n, R="(Set E)"), commands


def clauses(n: int, rng: Random) -> Workload:
    """Random 3-SAT at the threshold."""
    signs = ["p{}", "(not p{})"]
    picks = (rng.sample(range(n), 3) for _ in range(n * 426 // 100))
    literals = (" ".join(rng.choice(signs).format(i) for i in pick) for pick in picks)
    return "open", numbered(n, p="Bool"), asking(f"(or {three})" for three in literals)


def diamonds(n: int, rng: Random) -> Workload:
    """Each of n branches of a program passes a value on through one of two temporaries."""
    step = "(ite b{0} (= x{0} y{0} x{1}) (= x{0} z{0} x{1}))"
    steps = [step.format(i, i + 1) for i in rng.sample(range(n), n)]
    variables = numbered(n + 1, x="E", y="E", z="E", b="Bool")
    return "unsat", variables, asking([*steps, f"(distinct x0 x{n})"])


def counters(n: int, _: Random) -> Workload:
    """A count that rises with each insertion stays above the size of the set."""
    step = (
        "(or (and (= S{1} (set.insert x{0} S{0})) (= c{1} (+ c{0} 1)))"
        " (and (= S{1} (set.minus S{0} (set.singleton x{0}))) (= c{1} c{0})))"
    )
    ends = ["(<= (set.card S0) c0)", f"(< c{n} (set.card S{n}))"]
    variables = numbered(n + 1, S="(Set E)", x="E", c="Int")
    return "unsat", variables, asking([step.format(i, i + 1) for i in range(n)] + ends)


def jobshop(n: int, rng: Random) -> Workload:
    """Task n * job + machine starts at its t. The deadline is a quarter above the heaviest load."""
    takes = [rng.randrange(1, 100) for _ in range(n * n)]
    jobs = [rng.sample(range(n * job, n * job + n), n) for job in range(n)]
    machines = [list(range(machine, n * n, n)) for machine in range(n)]
    deadline = max(sum(takes[task] for task in tasks) for tasks in jobs + machines) * 5 // 4

    def before(a: int, b: int) -> str:
        return f"(>= (- t{b} t{a}) {takes[a]})"

    formulas = [f"(<= 0 t{task} {deadline - time})" for task, time in enumerate(takes)]
    formulas += [before(job[i - 1], job[i]) for job in jobs for i in range(1, n)]
    pairs = (pair for tasks in machines for pair in combinations(tasks, 2))
    formulas += [f"(or {before(a, b)} {before(b, a)})" for a, b in pairs]
    return "open", numbered(n * n, t="Int"), asking(formulas)


def venn(n: int, rng: Random) -> Workload:
    """Near bounds on the sizes of n planted sets and of their overlaps."""
    planted = [set(rng.sample(range(150), rng.randrange(30, 70))) for _ in range(n)]
    sizes = {f"A{i}": len(members) for i, members in enumerate(planted)}
    for a, b in rng.sample(list(combinations(range(n), 2)), 2 * n):
        sizes[f"(set.inter A{a} A{b})"] = len(planted[a] & planted[b])
    bounds = (f"(<= {size} (set.card {term}) {size + 3})" for term, size in sizes.items())
    return "sat", numbered(n, A="(Set E)"), asking(bounds)


def updates(n: int, _: Random) -> Workload:
    """A table keeps its keys unique through n writes."""
    unique = (
        "(forall ((k E) (v E) (w E)) (=> (set.member (tuple k v) T{0})"
        " (set.member (tuple k w) T{0}) (= v w)))"
    )
    write = (
        "(= T{1} (set.union (set.singleton (tuple x{0} y{0})) (set.filter"
        " (lambda ((row (Tuple E E))) (distinct x{0} ((_ tuple.select 0) row))) T{0})))"
    )
    writes = [write.format(i, i + 1) for i in range(n)]
    variables = numbered(n + 1, T="(Set (Tuple E E))", x="E", y="E")
    return "unsat", variables, asking([unique.format(0), *writes, f"(not {unique.format(n)})"])


SIZES: Sizes = {
    dialogue: [100, 1000],
    clauses: [200, 250],
    diamonds: [30, 100],
    counters: [8, 50],
    jobshop: [8, 13],
    venn: [5, 20],
    updates: [5, 20],
}


def write(out: Path, sizes: Sizes, seed: str) -> list[Path]:
    """Gives the path of each problem. It has a twin NAME.z3 where Z3 can state it."""
    out.mkdir(parents=True, exist_ok=True)
    paths = []
    for family, counts in sizes.items():
        for n in counts:
            answer, variables, commands = family(n, Random(f"{seed} {family.__name__} {n}"))
            lines = [f"(declare-const {name} {sort})" for name, sort in variables.items()]
            text = "\n".join(["(declare-sort E 0)", *lines, *commands, ""])
            paths.append(out / f"{family.__name__}-{n}-{answer}.smt2")
            paths[-1].write_text(f"(set-logic {'HO_ALL' if 'lambda' in text else 'ALL'})\n{text}")
            if "set." not in (twin := text.replace("set.subset", "subset")):
                paths[-1].with_suffix(".z3").write_text(twin)
    return paths
