"""The scripts as the app sees them. One that raises, hangs or exits costs only what it was doing."""

import json
import queue
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from app.store.folders import scripts_folder
from app.workers.processes import Child
from app.workers.threads import start_thread
from engine.dictionary.suggestions import did_you_mean
from engine.errors import DemivoxError

COMMAND = "script-host"
OFF = "scripts are off. To allow them, say “voice settings”, and tick “Run my scripts”"
HANG_SECONDS = 10.0
_POLL_SECONDS, _WHERE_SECONDS = 0.05, 0.5

Message = dict[str, Any]
Stamps = Mapping[Path, tuple[int, int]]


class BadRequest(DemivoxError):
    """It is raised inside the script, so that the message gets that line."""


@dataclass
class Catalogue:
    actions: dict[str, str] = field(default_factory=dict)  # the place of each
    lists: dict[str, str] = field(default_factory=dict)
    values: dict[str, dict[str, str]] = field(default_factory=dict)  # of each list
    problems: list[str] = field(default_factory=list)


def script_stamps() -> Stamps:
    stamps = {}
    with suppress(OSError):
        for path in sorted(scripts_folder().iterdir()):
            if path.suffix.lower() == ".py" and not path.name.startswith((".", "~")):
                stamps[path] = path.stat().st_mtime_ns, path.stat().st_size
    return stamps


class ScriptProcess:
    """Any thread may call it. The process starts on first use, and again whenever a script has been saved."""

    def __init__(self, *, is_allowed: bool = False) -> None:
        self.is_allowed = is_allowed
        self._lock = threading.Lock()
        self._process: Child | None = None
        self._messages: queue.SimpleQueue[Message] = queue.SimpleQueue()
        self._stamps: Stamps = {}
        self._catalogue = Catalogue()
        self._broken: dict[str, str] = {}  # files and lists that ended the process, which are left out until a save

    def read(self) -> Catalogue:
        """With the lists' values as they are now."""
        with self._lock:
            if not self.is_allowed:
                self.close()
                return Catalogue()
            self._start(lambda: None)
            values, problems = {}, list(self._catalogue.problems)
            for name, place in self._catalogue.lists.items():
                try:
                    self._start(lambda: None)
                    values[name] = self._unless_broken({"task": "list", "name": f"values {name}"}, place, lambda: None)
                except DemivoxError as error:
                    problems.append(str(error))
            return Catalogue(self._catalogue.actions, self._catalogue.lists, values, problems)

    def call(
        self, name: str, arguments: Sequence[str], serve: Callable[[str, str], Any], check: Callable[[], None]
    ) -> None:
        """`serve` does what the script asks for. It and `check`, which is called often, raise to end the script."""
        if not self.is_allowed:
            raise DemivoxError(OFF)
        while not self._lock.acquire(timeout=_POLL_SECONDS):
            check()
        try:
            self._start(check)
            known = self._catalogue
            if name.lower() not in known.actions:
                raise DemivoxError(". ".join([no_such_action(name, known), *known.problems[:1]]))
            message = {"task": "call", "name": f"action {name.lower()}", "arguments": list(arguments)}
            self._ask(message, known.actions[name.lower()], check, serve)
        finally:
            self._lock.release()

    def close(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()

    def _start(self, check: Callable[[], None]) -> None:
        if (stamps := script_stamps()) != self._stamps:
            self.close()
            self._stamps, self._broken, self._catalogue = stamps, {}, Catalogue()
        while stamps and not (self._process and self._process.is_running):
            self._launch()
            self._catalogue = Catalogue()
            for path in stamps:
                if self._process and not path.name.startswith("_"):  # those are for the others to import
                    self._load(path, check)

    def _launch(self) -> None:
        self.close()
        self._process = process = Child.of_demivox("The scripts", COMMAND, scripts_folder().absolute())
        self._messages = queue.SimpleQueue()
        start_thread("scripts", _relay, process, self._messages)

    def _load(self, path: Path, check: Callable[[], None]) -> None:
        catalogue = self._catalogue
        try:
            functions = self._unless_broken({"task": "load", "name": str(path.absolute())}, str(path), check)
        except _ScriptError as error:
            catalogue.problems.append(str(error))
            return
        for role, name, place in functions:
            first = (catalogue.actions if role == "action" else catalogue.lists).setdefault(name, place)
            if first != place:
                catalogue.problems.append(f'{place}: "{name}" is already at {first}, which is the one used')

    def _unless_broken(self, message: Message, place: str, check: Callable[[], None]) -> Any:
        if message["name"] in self._broken:
            raise _ScriptError(self._broken[message["name"]])
        try:
            return self._ask(message, place, check, lambda *_: None)
        except _ScriptError as error:
            if not self._process:
                self._broken[message["name"]] = str(error)
            raise

    def _ask(self, message: Message, place: str, check: Callable[[], None], serve: Callable[[str, str], Any]) -> Any:
        try:
            self._send(message)
            while "request" in (answer := self._receive(place, check)):
                try:
                    self._send({"answer": serve(answer["request"], answer["argument"])})
                except BadRequest as error:
                    self._send({"refusal": str(error)})
        except BaseException:
            self.close()
            raise
        if "error" in answer:
            raise _ScriptError(f"{answer['error'][0] or place}: {answer['error'][1]}")
        return answer["result"]

    def _send(self, message: Message) -> None:
        process = self._process
        with suppress(OSError, ValueError):  # that it has ended shows in what is received
            if process:
                process.input.write(f"{json.dumps(message)}\n".encode())
                process.input.flush()

    def _receive(self, place: str, check: Callable[[], None]) -> Message:
        deadline = time.monotonic() + HANG_SECONDS
        while time.monotonic() < deadline:
            with suppress(queue.Empty):
                if message := self._messages.get(timeout=_POLL_SECONDS):
                    return message
                raise _ScriptError(f"{place}: the script ended its process")
            check()
        self._send({"task": "where"})
        with suppress(queue.Empty):
            place = self._messages.get(timeout=_WHERE_SECONDS).get("where") or place
        raise _ScriptError(f"{place}: the script did nothing for {HANG_SECONDS:.0f} seconds, and was ended")


class _ScriptError(DemivoxError):
    pass


def no_such_action(name: str, catalogue: Catalogue) -> str:
    return f'no script in {scripts_folder()} has an @action called "{name}"{did_you_mean(name, catalogue.actions)}'


def read_scripts_once(*, is_allowed: bool) -> Catalogue:
    process = ScriptProcess(is_allowed=is_allowed)
    try:
        return process.read()
    finally:
        process.close()


def _relay(process: Child, messages: queue.SimpleQueue[Message]) -> None:
    """An empty message tells of its end."""
    with suppress(OSError, ValueError), closing(process):
        for line in process.output:
            messages.put(json.loads(line))
    messages.put({})
