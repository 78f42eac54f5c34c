"""Runs syllog and coqc for the other scripts, and measures their CPU time."""

import os
import resource
import subprocess
from dataclasses import dataclass
from pathlib import Path

COQ = Path(__file__).resolve().parents[1]
REPOSITORY = COQ.parent
SYLLOG = Path(os.environ.get("SYLLOG", REPOSITORY / "target/debug/syllog")).resolve()


@dataclass
class Run:
    code: int
    out: str
    err: str
    seconds: float
    """User and system time, with that of the program's children."""


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(*command: str | Path, limit: int = 120, solver: Path = SYLLOG) -> Run:
    """A program that takes more than `limit` seconds of CPU time is killed."""
    before = cpu_seconds()
    done = subprocess.run(
        command,
        check=False,
        capture_output=True,
        text=True,
        errors="replace",
        env=os.environ | {"SYLLOG": str(solver)},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (limit, limit)),
        timeout=10 * limit,
    )
    return Run(done.returncode, done.stdout, done.stderr, cpu_seconds() - before)


def syllog(*arguments: str | Path) -> Run:
    return run(SYLLOG, *arguments)


def export(problem: Path, cert: Path, *options: str) -> Run:
    return syllog("export", "--to", "coq", problem, cert, *options)


def coqc(folder: Path, text: str, limit: int = 120, solver: Path = SYLLOG) -> Run:
    """In its test mode, coqc prints the message of a command under `Fail`."""
    file = folder / "Test.v"
    file.write_text(text, encoding="utf-8")
    library: list[str | Path] = ["-Q", COQ / "theories", "Syllog", "-I", COQ / "plugin"]
    return run("coqc", "-q", "-noglob", "-test-mode", *library, file, limit=limit, solver=solver)


def joined(exports: list[str]) -> str:
    """One file with the theorems of several, so that the library is loaded once."""
    text = "From Syllog Require Import Syllog.\n"
    for number, source in enumerate(exports):
        modules = source.partition("Require Import Syllog.")[2]
        text += f"Module Export{number}.\n{modules}\nEnd Export{number}.\n"
    return text


def replay_all(folder: Path, exports: list[str], limit: int = 300) -> list[bool]:
    """For each export, whether Coq's checker accepts all its proofs."""
    report = 'vm_compute. lazymatch goal with |- ?b = true => idtac "replayed" {} b end. Abort.'
    reporting = [text.replace("replay. Qed.", report.format(i)) for i, text in enumerate(exports)]
    done = coqc(folder, joined(reporting), limit)
    require(done.code == 0, f"coqc failed: {done.err}")
    verdicts: list[list[bool]] = [[] for _ in exports]
    for line in done.out.splitlines():
        _, place, verdict = line.split()
        verdicts[int(place)].append(verdict == "true")
    require(all(verdicts), "an export states no theorem")
    return [all(proofs) for proofs in verdicts]


def examples() -> list[tuple[Path, Path]]:
    """Each problem in certs/, with its certificate or its folder of them."""
    found = []
    for problem in sorted((REPOSITORY / "certs").iterdir()):
        if problem.suffix in (".smt2", ".slog", ".mlss"):
            folder = problem.with_suffix("")
            found.append((problem, folder if folder.is_dir() else problem.with_suffix(".cert")))
    return found


def require(condition: bool, complaint: str) -> None:
    if not condition:
        raise SystemExit(f"FAILED: {complaint}")
