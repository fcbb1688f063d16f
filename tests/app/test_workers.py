import sys
from contextlib import closing

import pytest

from app.workers.processes import Child, ChildFailed, run

HANGS = [sys.executable, "-c", "import time; time.sleep(600)"]


def test_a_child_that_hangs_is_killed_at_its_time_limit():
    with closing(Child("It", HANGS)) as child, child.time_limit(0.1):
        assert child.output.read() == b""
        assert child.finish().status != 0 and not child.is_running


@pytest.mark.parametrize("command", [HANGS, [sys.executable, "-c", "raise SystemExit(3)"], ["no-such-program"]])
def test_a_command_that_hangs_fails_or_is_missing_gives_one_kind_of_error(command):
    with pytest.raises(ChildFailed):
        run(command, seconds=0.3)


def test_the_message_names_what_cannot_be_started():
    with pytest.raises(ChildFailed, match="^The engine cannot be started: "):
        Child("The engine", ["no-such-program"])
