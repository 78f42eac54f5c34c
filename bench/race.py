"""Races Syllog, with its certificate written and checked, against solvers that prove nothing."""

import argparse
import json
import statistics
import sys
from dataclasses import asdict, dataclass
from pathlib import Path

import families
from cactus import draw
from solvers import Command, Result, peer_commands, run

SUITES = {"race": families.RACE, "finite": families.FINITE, "scale": families.SCALE}


@dataclass
class Row:
    problem: str
    syllog: Result
    checker: Result
    certificate_bytes: int
    peers: dict[str, Result]

    def lead(self) -> float:
        """How many times faster than the best peer Syllog is."""
        return min(peer.seconds for peer in self.peers.values()) / self.syllog.seconds

    def is_disputed(self) -> bool:
        answers = {result.answer for result in [self.syllog, *self.peers.values()]}
        answers = (answers | {self.problem.split("-")[2]}) - {None, "open"}
        return len(answers) > 1 or self.checker.answer != self.syllog.answer


def measure(problem: Path, suite: str, args: argparse.Namespace) -> Row:
    certificate, counts = args.out / "race.cert", problem.stem.startswith("allqueens")
    certificate.write_bytes(b"")
    source = problem if counts else problem.with_suffix(".smt2")
    job: Command = ["answers", "--ground", "--count"] if counts else ["solve"]
    syllog = run([args.bin / "syllog", *job, source, "--cert", certificate], args.timeout)
    checker = run([args.bin / "syllog-check", source, certificate], args.timeout)
    commands = peer_commands(problem, args.gecode if suite == "finite" else None, args.setlog)
    if suite != "race":
        commands = {name: command for name, command in commands.items() if name == "gecode"}
    peers = {name: run(command, args.timeout) for name, command in commands.items()}
    return Row(problem.stem, syllog, checker, certificate.stat().st_size, peers)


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
    if peers:
        leads = [row.lead() for row in rows]
        text += f"\nBest peer / Syllog: geometric mean {statistics.geometric_mean(leads):.2f}, worst {min(leads):.2f}.\n"
    return text


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("--bin", type=Path, required=True, help="the folder of both programs")
    cli.add_argument("--out", type=Path, required=True, help="the folder for problems and results")
    cli.add_argument("--gecode", type=Path, help="the program built from gecode.cpp")
    cli.add_argument("--setlog", type=Path, help="the folder of a copy of {log}")
    cli.add_argument("--suite", choices=SUITES, action="append", help="by default, all")
    cli.add_argument("--only", type=lambda names: names.split(","), metavar="FAMILY,…")
    cli.add_argument("--seed", default="0")
    cli.add_argument("--timeout", type=float, default=10)
    args = cli.parse_args()
    disputed = []
    for suite in args.suite or SUITES:
        sizes = {
            family: counts
            for family, counts in SUITES[suite].items()
            if not args.only or family.__name__ in args.only
        }
        rows = []
        for problem in families.write(args.out / "problems", sizes, args.seed):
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
