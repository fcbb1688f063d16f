"""Worker threads. A thread cannot be ended from outside, so work that may hang belongs in a child process."""

from concurrent.futures import Executor, ThreadPoolExecutor


def worker_thread(name: str) -> Executor:
    """Runs its jobs one at a time, in order. The thread starts with the first job, and the log shows its name."""
    return ThreadPoolExecutor(1, name)
