"""Times whole processes, ours and a peer's in turn, and prints a Markdown table."""

import json
import multiprocessing
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
PLANTS = ROOT.parent / "shared" / "plants"
COLUMNS = ["Row", "Time", "Memory", "Output", "Write alone", "Peer", "Its time", "Its memory", "Speed-up"]
# A process that takes longer than this is timed once.
REPEATED_SECONDS = 5.0
# Bare writes are noisy, so the median of this many is taken.
WRITES = 7

Command = Sequence[str | Path]
# Asserts that our JSON result and the peer's say the same.
Agreement = Callable[[Any, Any], None]


@dataclass(frozen=True)
class Timing:
    seconds: float
    megabytes: float
    capped: bool = False


@dataclass(frozen=True)
class Peer:
    """Another way to do a row's job. It is stopped after `cap` seconds."""

    name: str
    command: Command
    cap: float = 120.0
    agree: Agreement | None = None


def timed(command: Command, output: Path, cap: float, statuses: Sequence[int]) -> Timing:
    """Wall time and peak memory of a command whose standard output goes to a file."""
    with output.open("wb") as file:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=file)
        timer = threading.Timer(cap, process.kill)
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
    process.returncode = os.waitstatus_to_exitcode(status)
    if seconds < cap and process.returncode not in statuses:
        raise RuntimeError(f"exit status {process.returncode}: {' '.join(map(str, command))}")
    return Timing(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), seconds >= cap)


def writing_seconds(size: int, output: Path) -> float:
    """The time that it takes merely to write this many bytes to a file."""
    block = memoryview(b"7" * 2**18)
    with output.open("wb", buffering=0) as file:
        start = time.perf_counter()
        for done in range(0, size, len(block)):
            file.write(block[: size - done])
        return time.perf_counter() - start


def middle(timings: Sequence[Timing]) -> Timing:
    return Timing(median(x.seconds for x in timings), median(x.megabytes for x in timings), timings[0].capped)


def duration(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1000:.{1 if seconds < 0.1 else 0}f} ms"


def shown(timing: Timing) -> str:
    return ("over " if timing.capped else "") + duration(timing.seconds)


def amount(size: int) -> str:
    return f"{size / 1e6:.1f} MB" if size >= 1e5 else f"{size / 1e3:.1f} kB"


def matches(words: str, label: str) -> bool:
    """Whether the label holds each of the words, in any case, with x for ×."""
    wanted, held = (text.lower().replace("×", "x").replace(",", " ") for text in (words, label))
    return all(word in held for word in wanted.split())


def built(folder: Path, *flags: str) -> Path:
    """A fresh release build."""
    subprocess.run(["cargo", "build", "--release", "--target-dir", folder, *flags], cwd=ROOT, check=True)
    return folder / "release" / "brunovsky"


class Bench:
    """What a suite is given: files, commands, and `row` to time them."""

    def __init__(self, binary: Path | None, gmp: Path | None, folder: Path, runs: int, seed: int, only: str) -> None:
        self.binary, self.gmp = (binary or built(ROOT / "target")).resolve(), gmp
        self.folder, self.runs, self.seed, self.only = folder, runs, seed, only
        self.heading, self.rows = "", 0
        # A child's peak memory is at least its parent's, so a small process of its own starts them.
        self.launcher = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))
        self.launcher.submit(int).result()

    def gmp_binary(self) -> Path:
        return (self.gmp or built(ROOT / "target" / "gmp", "--features", "gmp")).resolve()

    def wants(self, label: str) -> bool:
        """Whether the row was asked for. Ask before making a costly input."""
        return matches(self.only, label)

    def file(self, content: object, name: str = "input.json") -> Path:
        """A temporary file that holds `content` as JSON."""
        path = self.folder / name
        path.write_text(json.dumps(content), encoding="utf-8")
        return path

    def ours(self, *arguments: str | Path) -> Command:
        return [self.binary, *arguments, "--json"]

    def script(self, name: str, *arguments: str | Path) -> Command:
        """The command that runs a script of `peers/`."""
        return [sys.executable, "-B", HERE / "peers" / name, *arguments]

    def table(self, title: str) -> None:
        """Starts a table, whose heading is printed with its first row."""
        self.heading = f"\n### {title}\n\n| {' | '.join(COLUMNS)} |\n|{'---|' * len(COLUMNS)}\n"

    def has_plants(self) -> bool:
        if not PLANTS.is_dir():
            print(f"The real plants are skipped: {PLANTS} is missing.", file=sys.stderr)
        return PLANTS.is_dir()

    def row(
        self, label: str, command: Command, *peers: Peer, statuses: Sequence[int] = (0,), cap: float = 3600.0
    ) -> float | None:
        """Prints a line for each peer, and returns the least speed-up: the median ratio over alternating runs."""
        if not self.wants(label):
            return None
        print(self.heading, end="", flush=True)
        self.heading, self.rows = "", self.rows + 1
        outputs = [self.folder / f"output-{side}" for side in range(1 + len(peers))]
        sides = [(command, cap), *((peer.command, peer.cap) for peer in peers)]
        timings: list[list[Timing]] = [[] for _ in sides]
        for _ in range(self.runs):
            for (side, limit), output, found in zip(sides, outputs, timings, strict=True):
                slow = found and (found[0].capped or found[0].seconds > REPEATED_SECONDS)
                found.append(found[0] if slow else self.launcher.submit(timed, side, output, limit, statuses).result())
        own, size = middle(timings[0]), outputs[0].stat().st_size
        floor = median(writing_seconds(size, self.folder / "floor") for _ in range(WRITES))
        cells = [label, shown(own), f"{own.megabytes:.0f} MB", amount(size), duration(floor)]
        speedups = []
        for peer, output, found in zip(peers, outputs[1:], timings[1:], strict=True):
            other = middle(found)
            if peer.agree and not other.capped:
                peer.agree(json.loads(outputs[0].read_bytes()), json.loads(output.read_bytes()))
            speedups.append(median(x.seconds / y.seconds for x, y in zip(found, timings[0], strict=True)))
            over = "over " if other.capped else ""
            cells += [peer.name, shown(other), f"{other.megabytes:.0f} MB"]
            print(f"| {' | '.join(cells)} | {over}{speedups[-1]:.1f}× |", flush=True)
            cells = [""] * 5
        if not peers:
            print(f"| {' | '.join(cells)} | | | | |", flush=True)
        return min(speedups, default=None)
