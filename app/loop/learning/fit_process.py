"""Fits a profile in a process of its own, so that the work can neither delay a command nor stay in memory."""

import subprocess
from pathlib import Path

from app.own_command import own_command, own_environment
from engine.errors import DemivoxError


class FitProcess:
    """`run` blocks a worker thread. Any thread may call `stop`."""

    def __init__(self, models: Path | None) -> None:
        self._models = ["--models", str(models)] if models else []
        self._process: subprocess.Popen[bytes] | None = None
        self._stopped = False

    def run(self, folder: Path, scorer: str) -> None:
        self._process = subprocess.Popen(
            [*own_command(), "learn", "--profile", str(folder), "--scorer", scorer, *self._models],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            env=own_environment(),
            creationflags=getattr(subprocess, "IDLE_PRIORITY_CLASS", 0),
        )
        if self._stopped:
            self._process.kill()
        complaint = self._process.communicate()[1].decode(errors="replace").strip()
        if self._process.returncode and not self._stopped:
            cause = complaint.rpartition("demivox: ")[2] or f"it ended with status {self._process.returncode}"
            raise DemivoxError(cause)

    def stop(self) -> None:
        """For good. A profile is renamed into place, so it is never left half written."""
        self._stopped = True
        if self._process:
            self._process.kill()
