"""The rotating log. It holds states and faults: never audio, phrases, window titles or typed text."""

import logging
import sys
import threading
import traceback
from logging.handlers import RotatingFileHandler
from pathlib import Path

from app.store.folders import state_folder
from engine.errors import DemivoxError

log = logging.getLogger("demivox")
log.addHandler(logging.NullHandler())
log.propagate = False
_BYTES_IN_A_FILE = 500_000
_OLD_FILES = 2


def log_file() -> Path:
    return state_folder() / "demivox.log"


def start_log() -> None:
    """Write the log from now on, with every error that nothing else catches."""
    _open_file()
    sys.excepthook = lambda kind, error, trace: _print_bug(error)
    threading.excepthook = lambda hook: _print_bug(hook.exc_value or Exception())


def report_bug(error: BaseException) -> str:
    """Log where an unforeseen error arose, and return a line for the user."""
    _open_file()
    # Most errors' own text is left out: it could quote what was being typed.
    harmless = isinstance(error, ImportError | OSError | MemoryError)
    summary = f"{type(error).__name__}: {error}".partition("\n")[0] if harmless else type(error).__name__
    log.error("%s at\n%s", summary, "".join(traceback.format_tb(error.__traceback__)).rstrip())
    return f"internal error ({summary}). Please report it, with {log_file()}"


def explained(error: BaseException) -> str:
    return str(error) if isinstance(error, DemivoxError) else report_bug(error)


def _print_bug(error: BaseException) -> None:
    print(f"demivox: {report_bug(error)}", file=sys.stderr)


def _open_file() -> None:
    path = log_file().absolute()
    for old in [handler for handler in log.handlers if isinstance(handler, RotatingFileHandler)]:
        if old.baseFilename == str(path):
            return
        log.removeHandler(old)
        old.close()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(path, maxBytes=_BYTES_IN_A_FILE, backupCount=_OLD_FILES, encoding="utf-8")
    except OSError as error:
        print(f"demivox: {path}: no log is kept: {error.strerror}", file=sys.stderr)
        return
    logging.raiseExceptions = False  # a full disk must not stop the listening
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    log.addHandler(handler)
    log.setLevel(logging.INFO)
