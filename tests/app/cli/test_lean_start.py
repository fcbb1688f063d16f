"""What the start changes in the process."""

import pytest

from tests.desktop.speaking import User


@pytest.mark.parametrize("arguments", [(), ("listen",)])
def test_garbage_is_collected_again_once_it_listens(desktop, arguments):
    assert User(desktop, *arguments).try_speaking("page-up").collects_garbage
