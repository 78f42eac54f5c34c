#!/usr/bin/env python3
"""Changes one byte in the records of a certificate, and compares the verdicts of Rust and Coq.

`syllog export --unchecked` gives the verdict of the Rust checker on the records, and translates them
all the same. Where they are no proof at all, there is nothing for Coq to check.
"""

import argparse
import random
import tempfile
from collections import Counter
from pathlib import Path

from harness import examples, export, replay_all, require

# The header, a block's length and a digest; the end mark and the seal.
HEAD, TAIL = 12 + 4 + 33, 4 + 32
LARGEST = 4000


def main(count: int, seed: int, folder: Path) -> None:
    pairs = []
    for problem, cert in examples():
        files = sorted(cert.iterdir()) if cert.is_dir() else [cert]
        pairs += [(problem, file) for file in files if HEAD + TAIL < file.stat().st_size < LARGEST]
    choose, tally, mutant = random.Random(seed), Counter[str](), folder / "mutant.cert"
    translated: list[tuple[str, bool, str]] = []
    while len(translated) < count:
        problem, cert = choose.choice(pairs)
        data = bytearray(cert.read_bytes())
        place = choose.randrange(HEAD, len(data) - TAIL)
        data[place] = (data[place] + choose.choice([-2, -1, 1, 2, 7])) % 256
        mutant.write_bytes(data)
        exported = export(problem, mutant, "--unchecked")
        require(exported.code in (0, 1, 2, 3), f"{cert.name}, byte {place}: {exported.err}")
        if "not for this query" in exported.err:
            tally["in a digest, which Coq has no use for"] += 1
        elif "\nTheorem " not in exported.out or "claims nothing" in exported.err:
            tally["with no translation"] += 1
        else:
            about = f"{cert.name}, byte {place} = {data[place]}: {exported.err.strip()}"
            translated.append((about, exported.code == 0, exported.out))
    verdicts = replay_all(folder, [text for _, _, text in translated])
    for (about, rust, _), coq in zip(translated, verdicts, strict=True):
        tally["disputed" if rust != coq else "accepted by both" if coq else "rejected by both"] += 1
        if rust != coq:
            print(f"only {'Coq' if coq else 'Rust'} accepts {about}")
    print("changed certificates:", ", ".join(f"{n} {what}" for what, n in sorted(tally.items())))
    require(
        tally["disputed"] == 0 and tally["rejected by both"] > count // 2, "the checkers differ"
    )


if __name__ == "__main__":
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("--count", type=int, default=200, help="how many reach Coq")
    cli.add_argument("--seed", type=int, default=0)
    options = cli.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        main(options.count, options.seed, Path(scratch))
