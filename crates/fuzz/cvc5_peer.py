"""Makes the Python module of cvc5 a peer for `syllog fuzz`.

usage: syllog fuzz --live-peer 'python3 cvc5_peer.py'

With a path as its argument it answers that file alone, as `--peer` wants.
"""

import sys
from collections.abc import Iterator

import cvc5  # type: ignore[import-untyped]

OPTIONS = {
    # For `rel.iden` and `set.universe`.
    "sets-exp": "true",
    "incremental": "true",
    "tlimit-per": "300",
}


def answers(path: str) -> Iterator[str]:
    solver = cvc5.Solver(cvc5.TermManager())
    for name, value in OPTIONS.items():
        solver.setOption(name, value)
    parser = cvc5.InputParser(solver)
    parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, path)
    try:
        while not (command := parser.nextCommand()).isNull():
            # The first word only: `unknown` comes with its reason.
            yield from command.invoke(solver, parser.getSymbolManager()).split()[:1]
    except RuntimeError:
        yield "error"


def main() -> None:
    for path in sys.argv[1:] or (line.rstrip("\n") for line in sys.stdin):
        print(*answers(path), flush=True)


if __name__ == "__main__":
    main()
