"""Runs one solver on one problem, and measures its whole process."""

import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path

Command = list[str | Path]

# It prints its own time, so that the start of Python does not count against cvc5.
CVC5 = """
import sys, time, cvc5
start = time.perf_counter()
solver = cvc5.Solver(cvc5.TermManager())
parser = cvc5.InputParser(solver)
parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, sys.argv[1])
while not (command := parser.nextCommand()).isNull():
    print(command.invoke(solver, parser.getSymbolManager()), end="")
print("seconds", time.perf_counter() - start)
"""

# The same for {log}, whose loading does not count.
SETLOG = """
current_prolog_flag(argv, [File]), open(File, read, Stream), read(Stream, (?- Goal)),
get_time(Start), (setlog(Goal) -> Answer = sat ; Answer = unsat), get_time(End),
Seconds is End - Start, format("~w seconds ~4f~n", [Answer, Seconds])
"""

# A quick run is repeated, and the least time counts.
QUICK, REPEATS = 0.5, 3


@dataclass
class Result:
    """Without an answer, the time is the limit."""

    answer: str | None
    seconds: float
    megabytes: float


def run_once(command: Command, limit: float) -> Result:
    start = time.perf_counter()
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        stdin=subprocess.DEVNULL,
        text=True,
    ) as process:
        alarm = threading.Timer(limit, process.kill)
        alarm.start()
        words = process.communicate()[0].removeprefix("verified ").split()
        seconds = time.perf_counter() - start
        alarm.cancel()
    if words[:1] == ["complete:"]:
        words.pop(0)
    if process.returncode or not words or not (words[0] in ("sat", "unsat") or words[0].isdigit()):
        return Result(None, limit, 0)
    return Result(words[0], float(words[-1]) if words[-2:-1] == ["seconds"] else seconds, 0)


def peak_megabytes(command: Command, limit: float) -> float:
    """By GNU time, in a run of its own: a child of Python starts with Python's peak."""
    with tempfile.NamedTemporaryFile("r") as report:
        timed = ["time", "--quiet", "-f", "%M", "-o", report.name, "timeout", str(limit), *command]
        subprocess.run(timed, capture_output=True, stdin=subprocess.DEVNULL, check=False)
        return int(report.read()) / 1024


def run(command: Command, limit: float) -> Result:
    results = [run_once(command, limit)]
    if results[0].seconds < QUICK:
        results += [run_once(command, limit) for _ in range(REPEATS - 1)]
    best = min(results, key=lambda result: result.seconds)
    if best.answer:
        best.megabytes = peak_megabytes(command, limit)
    return best


def peer_commands(problem: Path, gecode: Path | None, setlog: Path | None) -> dict[str, Command]:
    """The peers that can read a problem."""
    family, size, _ = problem.stem.split("-")
    commands: dict[str, Command] = {"gecode": [gecode, family, size]} if gecode else {}
    if family != "allqueens":
        commands["cvc5"] = [sys.executable, "-c", CVC5, problem.with_suffix(".smt2")]
        if problem.with_suffix(".z3").exists():
            commands["z3"] = [
                Path(sys.executable).with_name("z3"),
                "-smt2",
                problem.with_suffix(".z3"),
            ]
        if setlog:
            load = f"working_directory(_, '{setlog}'), with_output_to(string(_), consult(setlog))"
            goals = ["-g", load, "-g", SETLOG]
            commands["{log}"] = ["swipl", "-q", *goals, "-t", "halt", "--", problem.resolve()]
    return commands
