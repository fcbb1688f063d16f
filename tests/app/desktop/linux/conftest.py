from contextlib import closing

import pytest

from app.desktop.choice import desktop_opener, open_controls
from tests.desktop.programs import start_accessibility


@pytest.fixture
def focus(desktop, monkeypatch):
    for name, value in start_accessibility(desktop, enabled=False).items():
        monkeypatch.setenv(name, value)
    with closing(desktop_opener()()) as opened:
        yield opened.focus


@pytest.fixture
def controls(focus):
    with closing(open_controls()) as opened:
        yield opened
