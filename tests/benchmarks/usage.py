"""What a running process takes, as Linux tells it."""

import os
import time
from pathlib import Path


def resident_megabytes(process: int | str = "self", field: str = "VmRSS") -> float:
    return _status(process, field) * 1024 / 1e6


def threads(process: int) -> int:
    return _status(process, "Threads")


def open_files(process: int) -> int:
    return len(list(Path(f"/proc/{process}/fd").iterdir()))


def with_descendants(process: int) -> list[int]:
    children = [each for path in Path(f"/proc/{process}/task").glob("*/children") for each in path.read_text().split()]
    return [process, *(each for child in children for each in with_descendants(int(child)))]


def processor_seconds(process: int) -> float:
    """With that of the processes which it has started."""
    running = with_descendants(process)
    rows = [Path(f"/proc/{each}/stat").read_text().rpartition(")")[2].split() for each in running]
    ended = sum(int(ticks) for row in rows for ticks in row[13:15]) / os.sysconf("SC_CLK_TCK")
    # That is the number of a process's own clock, as `clock_getcpuclockid` gives it. Ticks are too coarse.
    return ended + sum(time.clock_gettime((~each << 3) | 2) for each in running)


def _status(process: int | str, field: str) -> int:
    return int(Path(f"/proc/{process}/status").read_text().partition(f"{field}:")[2].split()[0])
