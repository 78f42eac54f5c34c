"""Races Syllog, with its certificate written and checked, against solvers that prove nothing."""

import argparse
import json
import statistics
import sys
from dataclasses import asdict, dataclass
from pathlib import Path

import families
import workloads
from cactus import draw
from solvers import Command, Result, run, setlog_peer, smt_peers

FAMILIES = {"race": families.RACE, "finite": families.FINITE, "scale": families.SCALE}
SUITES = ["workloads", *FAMILIES]


@dataclass
class Row:
    problem: str
    expected: str | None
    syllog: Result
    checker: Result
    certificate_bytes: int
    peers: dict[str, Result]

    def lead(self) -> float:
        """How many times faster than the best peer Syllog is."""
        return min(peer.seconds for peer in self.peers.values()) / self.syllog.seconds

    def is_disputed(self) -> bool:
        answers = {result.answer for result in [self.syllog, *self.peers.values()]}
        known = {answer for answer in answers if answer}
        is_wrong = any(self.expected and set(it.split(",")) != {self.expected} for it in known)
        is_unconfirmed = self.syllog.answer not in (None, self.checker.answer)
        return len(known) > 1 or is_wrong or is_unconfirmed


def problems(suite: str, args: argparse.Namespace) -> list[Path]:
    def is_wanted(family: str) -> bool:
        return not args.only or family in args.only

    if suite == "folder":
        return sorted(args.folder.rglob("*.smt2"))
    if suite == "workloads":
        kinds = {it: counts for it, counts in workloads.SIZES.items() if is_wanted(it.__name__)}
        return workloads.write(args.out / "problems", kinds, args.seed)
    sizes = {it: counts for it, counts in FAMILIES[suite].items() if is_wanted(it.__name__)}
    return families.write(args.out / "problems", sizes, args.seed)


def peers(problem: Path, suite: str, args: argparse.Namespace) -> dict[str, Command]:
    if suite == "finite" and args.gecode:
        return {"gecode": [args.gecode, *problem.stem.split("-")[:2]]}
    if suite in ("finite", "scale"):
        return {}
    twin = problem.with_suffix(".z3")
    for_z3 = problem if suite == "folder" and not twin.exists() else twin
    commands = smt_peers(problem.with_suffix(".smt2"), for_z3)
    if suite == "race" and args.setlog:
        commands["{log}"] = setlog_peer(problem, args.setlog)
    return commands


def measure(problem: Path, suite: str, args: argparse.Namespace) -> Row:
    certificate = args.out / "race.cert"
    counts = suite == "finite" and problem.stem.startswith("allqueens")
    certificate.write_bytes(b"")
    source = problem if counts else problem.with_suffix(".smt2")
    job: Command = ["answers", "--ground", "--count"] if counts else ["solve"]
    syllog = run([args.bin / "syllog", *job, source, "--cert", certificate], args.timeout)
    checker = run([args.bin / "syllog-check", source, certificate], args.timeout)
    others = {name: run(it, args.timeout) for name, it in peers(problem, suite, args).items()}
    name = str(problem.relative_to(args.folder)) if suite == "folder" else problem.stem
    expected = None if suite == "folder" or name.endswith("open") else name.split("-")[2]
    return Row(name, expected, syllog, checker, certificate.stat().st_size, others)


def cell(result: Result | None) -> str:
    if not result or not result.answer:
        return "no answer" if result else ""
    return f"{1000 * result.seconds:,.1f} ({result.megabytes:.0f})"


def table(rows: list[Row]) -> str:
    peers = sorted({name for row in rows for name in row.peers})
    lines = [
        ["Problem", "Syllog", "Checker's share", "Certificate, KB", *peers],
        ["---", *["--:"] * (3 + len(peers))],
    ]
    for row in rows:
        share = f"{row.checker.seconds / row.syllog.seconds:.0%}" if row.syllog.answer else ""
        own = [row.problem, cell(row.syllog), share, f"{row.certificate_bytes / 1000:,.1f}"]
        lines.append(own + [cell(row.peers.get(name)) for name in peers])
    text = "".join(f"| {' | '.join(line)} |\n" for line in lines)
    answered = [it for it in rows if any(one.answer for one in [it.syllog, *it.peers.values()])]
    if peers and answered:
        leads = [row.lead() for row in answered]
        text += f"\nBest peer / Syllog: geometric mean {statistics.geometric_mean(leads):.2f}, worst {min(leads):.2f}.\n"
    return text


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("--bin", type=Path, required=True, help="the folder of both programs")
    cli.add_argument("--out", type=Path, required=True, help="the folder for problems and results")
    cli.add_argument("--gecode", type=Path, help="the program built from gecode.cpp")
    cli.add_argument("--setlog", type=Path, help="the folder of a copy of {log}")
    which = cli.add_mutually_exclusive_group()
    which.add_argument("folder", nargs="?", type=Path, help="race on the .smt2 files below this")
    which.add_argument("--suite", choices=SUITES, action="append", help="by default, all")
    cli.add_argument("--only", type=lambda names: names.split(","), metavar="FAMILY,…")
    cli.add_argument("--seed", default="0")
    cli.add_argument("--timeout", type=float, default=10)
    args = cli.parse_args()
    if args.folder and not any(args.folder.rglob("*.smt2")):
        cli.error(f"there is no .smt2 file below {args.folder}")
    args.out.mkdir(parents=True, exist_ok=True)
    disputed = []
    for suite in args.suite or (["folder"] if args.folder else SUITES):
        rows = []
        for problem in problems(suite, args):
            print(problem.stem, file=sys.stderr)
            rows.append(measure(problem, suite, args))
        if not rows:
            continue
        print(f"## {suite}\n\nMilliseconds (peak megabytes).\n\n{table(rows)}", flush=True)
        (args.out / f"{suite}.json").write_text(json.dumps([asdict(row) for row in rows], indent=1))
        disputed += [row.problem for row in rows if row.is_disputed()]
        if suite == "race":
            draw(
                [{"Syllog, proof checked": row.syllog, **row.peers} for row in rows],
                args.out / "cactus.svg",
            )
    if disputed:
        sys.exit(f"answers differ on: {' '.join(disputed)}")


if __name__ == "__main__":
    main()
