"""Times whole processes. Peak memory comes from GNU time."""

import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
Command = Sequence[str | Path]


@dataclass
class Run:
    seconds: float
    megabytes: float
    status: int
    output: str


def binary() -> str:
    """The release binary, built afresh, unless CFGSIMP names another."""
    if "CFGSIMP" in os.environ:
        return os.environ["CFGSIMP"]
    subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=ROOT, check=True)
    return str(ROOT / "target/release/cfgsimp")


def seconds(command: Command) -> float:
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=False)
    return time.perf_counter() - start


def run(command: Command, repeats: int = 0) -> Run:
    """One run for the output and the memory. The time is the median of `repeats` more, if any."""
    with tempfile.NamedTemporaryFile("r") as report, tempfile.TemporaryFile("w+") as output:
        timed = ["time", "--format=%M", f"--output={report.name}", *command]
        start = time.perf_counter()
        done = subprocess.run(timed, stdout=output, stderr=subprocess.DEVNULL, check=False)
        once = time.perf_counter() - start
        output.seek(0)
        taken = statistics.median([seconds(command) for _ in range(repeats)] or [once])
        return Run(taken, int(report.read().split()[-1]) / 1000, done.returncode, output.read())


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Prints Markdown, row by row as each is measured."""
    print(f"| {' | '.join(header)} |\n{'|---' * len(header)}|")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
    print()


def duration(taken: float) -> str:
    return f"{taken:.1f} s" if taken >= 1 else f"{taken * 1000:.{int(taken < 0.01)}f} ms"
