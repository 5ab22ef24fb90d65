"""What ten times the input costs, on hard shapes of grammar: `python3 benches/growth.py`."""

import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from measure import binary, duration, run, seconds, table

SIZES = (100_000, 1_000_000)
COMMANDS = ["convert", "simplify", "cnf", "analyze --is finite"]


def lines(count: int, rule: str, last: str) -> str:
    return "".join(rule.format(at=at, next=at + 1) for at in range(count)) + last.format(at=count)


FAMILIES: dict[str, Callable[[int], str]] = {
    "unit chain": lambda n: lines(n, "A{at} -> A{next}\n", "A{at} -> a b\n"),
    "unit cycle": lambda n: lines(n, "A{at} -> A{next}\n", "A{at} -> A0 | a b\n"),
    "nullable chain": lambda n: lines(n, "A{at} -> A{next} A{next}\n", "A{at} -> ε\n"),
    "many alternatives": lambda n: "S -> " + lines(n, "t{at} S | ", "a\n"),
    "one long rule": lambda n: "S -> " + lines(n, "t{at} ", "S | a\n"),
    "one line": lambda n: lines(n, "A{at} -> a A{next}, ", "A{at} -> b\n"),
    "run-together heads": lambda n: lines(n, "A{at}->aA{next}b\n", "A{at}->c\n"),
}


def rows(cfgsimp: str, folder: Path) -> Iterator[list[str]]:
    for name, family in FAMILIES.items():
        if sys.argv[1:] and name not in sys.argv[1:]:
            continue
        paths = [folder / str(size) for size in SIZES]
        for path, size in zip(paths, SIZES, strict=True):
            path.write_text(family(size))
        cells = [name]
        for command in COMMANDS:
            calls = [[cfgsimp, *command.split(), str(path)] for path in paths]
            small, large = (run(call) for call in calls)
            assert small.status < 2 and large.status < 2, (name, command)
            # The sizes take turns, so that a busy machine slows both alike.
            rounds = [
                (sum(seconds(calls[0]) for _ in range(5)) / 5, seconds(calls[1])) for _ in range(3)
            ]
            short, long = (min(times) for times in zip(*rounds, strict=True))
            ratios = f"{long / short:.0f}×, {large.megabytes / small.megabytes:.0f}×"
            cells.append(f"{duration(long)}, {large.megabytes:.0f} MB ({ratios})")
        yield cells


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        table(["Family", *(f"`{it}`" for it in COMMANDS)], rows(binary(), Path(scratch)))
