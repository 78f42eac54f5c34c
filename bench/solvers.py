"""Runs one solver on one problem, and measures its whole process."""

import re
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
with open(sys.argv[1], "rb") as file:
    text = file.read()
solver.setOption("incremental", str(b"(push" in text or text.count(b"(check-sat") > 1).lower())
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
        output = process.communicate()[0]
        seconds = time.perf_counter() - start
        alarm.cancel()
    answers = re.findall(r"(?m)^(?:verified )?(?:complete: )?(sat|unsat|unknown|\d+)\b", output)
    if process.returncode or not answers or "unknown" in answers or "(error" in output:
        return Result(None, limit, 0)
    own = re.search(r"seconds (\S+)$", output)
    return Result(",".join(answers), float(own[1]) if own else seconds, 0)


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


def smt_peers(problem: Path, for_z3: Path) -> dict[str, Command]:
    """cvc5, and Z3 if its file is there."""
    commands: dict[str, Command] = {"cvc5": [sys.executable, "-c", CVC5, problem]}
    if for_z3.exists():
        commands["z3"] = [Path(sys.executable).with_name("z3"), "-smt2", for_z3]
    return commands


def setlog_peer(problem: Path, setlog: Path) -> Command:
    load = f"working_directory(_, '{setlog}'), with_output_to(string(_), consult(setlog))"
    return ["swipl", "-q", "-g", load, "-g", SETLOG, "-t", "halt", "--", problem.resolve()]
