"""Makes the Python module of cvc5 a peer for `syllog fuzz`.

usage: syllog fuzz --peer 'python3 cvc5_peer.py'
"""

import sys

import cvc5  # type: ignore[import-untyped]

OPTIONS = {
    # For `rel.iden`.
    "sets-exp": "true",
    "tlimit-per": "1000",
}


def main(path: str) -> None:
    solver = cvc5.Solver(cvc5.TermManager())
    for name, value in OPTIONS.items():
        solver.setOption(name, value)
    parser = cvc5.InputParser(solver)
    parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, path)
    while not (command := parser.nextCommand()).isNull():
        print(command.invoke(solver, parser.getSymbolManager()), end="")


if __name__ == "__main__":
    main(sys.argv[1])
