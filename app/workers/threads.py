"""Worker threads. A thread cannot be ended from outside, so work that may hang belongs in a child process."""

import threading
from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor


def worker_thread(name: str) -> Executor:
    """Runs its jobs one at a time, in order. The thread starts with the first job, and the log shows its name."""
    return ThreadPoolExecutor(1, name)


def start_thread(name: str, work: Callable[..., object], *arguments: object) -> threading.Thread:
    """For one long job. The thread does not keep demivox from ending."""
    thread = threading.Thread(target=work, args=arguments, name=name, daemon=True)
    thread.start()
    return thread
