"""The command line. Each command is a module with `add_arguments` and `run`, imported only when it is asked for."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress

from app.cli.lean_start import import_qt_leanly, pause_collecting_garbage, start_lean
from engine.errors import DemivoxError

COMMANDS = {
    "listen": "listen and press keys, with no windows",
    "recognize": "recognise recordings; presses nothing",
    "dictate": "write down free speech in recordings, or fetch the model for it",
    "spot": "find phrases inside running speech",
    "phones": "write down the phones in recordings",
    "enroll": "adapt a profile to a voice",
    "learn": "fit a profile to the takes kept from use, or forget them",
    "teach": "teach, list, play or remove sounds",
    "check": "report a dictionary's errors, and phrases that sound alike",
    "import": "turn Talon, Numen and spreadsheet files into dictionaries",
    "doctor": "test microphone, keys, tray and permissions",
    "train": "rebuild the models from a corpus",
}
# The processes that demivox starts itself.
_HELPERS = {
    "dictation-engine": "app.dictation.serving",
    "compile-kernels": "app.compiling",
    "script-host": "app.scripts.host",
    "mac-layout": "app.desktop.macos.layout",
    "trial-window": "app.trial.window",
}
_THREAD_LIMITS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its status. Whatever goes wrong becomes one message."""
    _prepare_streams()
    try:
        status = _run(list(sys.argv[1:] if arguments is None else arguments), own_process=arguments is None)
        sys.stdout.flush()
    except DemivoxError as error:
        complain(error)
        return 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        _discard_output()
        return 141
    except OSError as error:
        complain(f"{error.filename}: {error.strerror}" if error.filename else error.strerror or error)
        try:
            sys.stdout.flush()
        except OSError:
            _discard_output()
        return 1
    except Exception as error:
        from app.store.log import report_bug

        complain(report_bug(error))
        return 70
    return status


def complain(message: object) -> None:
    with suppress(OSError):
        print(f"demivox: {message}", file=sys.stderr)


def _run(arguments: list[str], own_process: bool) -> int:
    # The matrices are small: more threads only spin. This must be set before numpy is imported.
    for variable in _THREAD_LIMITS:
        os.environ.setdefault(variable, "1")
    asked = arguments[0] if arguments else ""
    if asked in _HELPERS:
        return int(importlib.import_module(_HELPERS[asked]).main(arguments[1:]))
    if own_process and asked in ("", "listen"):
        pause_collecting_garbage()
    parser = argparse.ArgumentParser(
        prog="demivox",
        description="A hands-free keyboard: say a phrase, and its keys are pressed. With no command, the tray app.",
    )
    parser.add_argument("--version", action="store_true", help="print the version")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary)
        if name == asked:
            module = importlib.import_module(f"app.cli.{'importing' if name == 'import' else name}")
            command.description = module.__doc__
            module.add_arguments(command)
            options = command.parse_intermixed_args(arguments[1:])
            _prepare(is_lean=own_process and name != "train")
            return module.run(options)
    if parser.parse_args(arguments).version:
        from importlib.metadata import version

        print(f"demivox {version('demivox')}")
        return 0
    return _run_tray(own_process)


def _run_tray(own_process: bool) -> int:
    from app.desktop.linux.libraries import require_qt
    from app.store.log import start_log

    require_qt()
    start_log()
    _prepare(is_lean=own_process)
    if own_process:
        import_qt_leanly()
    from app.gui.main import run

    return run()


def _prepare(*, is_lean: bool) -> None:
    if is_lean:
        start_lean()
    from app.store.upgrade import upgrade_text_files

    upgrade_text_files()


def _prepare_streams() -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # a windowed program has none
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115, PTH123
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def _discard_output() -> None:
    """Python flushes standard output again as it exits, and would fail again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
