"""Fits a profile in a process of its own, so that the work can neither delay a command nor stay in memory."""

from pathlib import Path

from app.workers.processes import Child
from engine.errors import DemivoxError


class FitProcess:
    """`run` blocks a worker thread. Any thread may call `stop`."""

    def __init__(self, models: Path | None) -> None:
        self._models = ["--models", str(models)] if models else []
        self._process: Child | None = None
        self._stopped = False

    def run(self, folder: Path, scorer: str) -> None:
        arguments = "learn", "--profile", folder, "--scorer", scorer, *self._models
        self._process = Child.of_demivox("Learning", *arguments, keeps_errors=True, is_background=True)
        if self._stopped:
            self._process.close()
            return
        finished = self._process.finish()
        if finished.status and not self._stopped:
            complaint = finished.errors.decode(errors="replace").strip()
            raise DemivoxError(complaint.rpartition("demivox: ")[2] or f"it ended with status {finished.status}")

    def stop(self) -> None:
        """For good. A profile is renamed into place, so it is never left half written."""
        self._stopped = True
        if self._process:
            self._process.kill()
