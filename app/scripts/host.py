"""The scripts' own process. It and demivox send each other lines of JSON."""

import json
import os
import queue
import sys
import threading
import traceback
from collections.abc import Callable, Iterable, Mapping
from itertools import islice
from pathlib import Path
from types import FrameType, ModuleType
from typing import Any

from app.scripts.interface import MARK, Keys
from app.workers.threads import start_thread
from engine.dictionary.syntax import limits
from engine.dictionary.syntax.text import read_text
from engine.errors import DemivoxError

Message = dict[str, Any]


def main(arguments: list[str]) -> int:
    Host(Path(arguments[0])).serve()
    return 0


class Host:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._input = os.fdopen(os.dup(sys.stdin.fileno()), encoding="utf-8")
        self._output = os.fdopen(os.dup(sys.stdout.fileno()), "w", encoding="utf-8")
        for stream in (sys.stdin, sys.stdout):  # a script's own printing must not be taken for a message
            os.dup2(os.open(os.devnull, os.O_RDWR), stream.fileno())
        self._writing = threading.Lock()
        self._messages: queue.SimpleQueue[Message] = queue.SimpleQueue()
        self._functions: dict[str, Callable[..., Any]] = {}
        sys.path.append(str(folder))
        sys.dont_write_bytecode = True

    def serve(self) -> None:
        start_thread("requests", self._read)
        while True:
            message = self._messages.get()
            try:
                self._send({"result": self._do(message)})
            except BaseException as error:  # a script may also exit
                self._send({"error": self._described(error)})

    def _read(self) -> None:
        """It answers even while a script hangs, and ends the process when demivox ends."""
        for line in self._input:
            message = json.loads(line)
            if message.get("task") == "where":
                frame = sys._current_frames()[threading.main_thread().ident or 0]
                self._send({"where": self._place(reversed(list(traceback.walk_stack(frame))))})
            else:
                self._messages.put(message)
        os._exit(0)

    def _send(self, message: Message) -> None:
        with self._writing:
            self._output.write(json.dumps(message) + "\n")
            self._output.flush()

    def _do(self, message: Message) -> Any:
        if message["task"] == "load":
            return self._load(Path(message["name"]))
        function = self._functions[message["name"]]
        if message["task"] == "call":
            function(Keys(self._ask), *message["arguments"])
            return None
        found = function()
        if isinstance(found, str) or not isinstance(found, Iterable):
            raise TypeError("it must return a list of words, or a dict from what is said to its value")
        pairs = found.items() if isinstance(found, Mapping) else ((each, each) for each in found)
        return {str(said): str(value) for said, value in islice(pairs, limits.LIST_VALUES)}

    def _load(self, path: Path) -> list[tuple[str, str, str]]:
        """Each function's role, name and place."""
        module = sys.modules[f"scripts.{path.stem}"] = ModuleType(f"scripts.{path.stem}")
        module.__file__ = str(path)
        exec(compile(read_text(path), str(path), "exec"), vars(module))
        found = []
        for name, function in vars(module).items():
            if (role := getattr(function, MARK, None)) in ("action", "values"):
                self._functions.setdefault(f"{role} {name.lower()}", function)
                code = getattr(getattr(function, "__wrapped__", function), "__code__", None)
                found.append((role, name.lower(), f"{path}:{code.co_firstlineno if code else 1}"))
        return found

    def _ask(self, request: str, argument: str) -> Any:
        self._send({"request": request, "argument": argument})
        answer = self._messages.get()
        if "refusal" in answer:
            raise DemivoxError(answer["refusal"])
        return answer["answer"]

    def _described(self, error: BaseException) -> tuple[str, str]:
        """Its place, where that is in a script, and its cause."""
        if isinstance(error, SyntaxError) and error.filename:
            return f"{error.filename}:{error.lineno}", f"{type(error).__name__}: {error.msg}"
        cause = "the script exited" if isinstance(error, SystemExit) else f"{type(error).__name__}: {error}"
        return self._place(traceback.walk_tb(error.__traceback__)), str(error) if isinstance(
            error, DemivoxError
        ) else cause

    def _place(self, outermost_first: Iterable[tuple[FrameType, int]]) -> str:
        places = [(Path(frame.f_code.co_filename), line) for frame, line in outermost_first]
        return next((f"{path}:{line}" for path, line in reversed(places) if path.is_relative_to(self._folder)), "")
