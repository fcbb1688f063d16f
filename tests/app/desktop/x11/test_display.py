import struct
from contextlib import closing

import pytest

from tests.desktop.processes import Processes, require, wait_until


@pytest.mark.live
def test_a_wildcard_cookie_opens_the_display(tmp_path, monkeypatch):
    """It is the only one that fits after a change of host name."""
    require(Xvfb="xvfb")
    from app.desktop.x11.display import connect
    from engine.errors import DemivoxError

    fields = (b"old-name", b"", b"MIT-MAGIC-COOKIE-1", bytes(range(16)))
    entry = b"".join(struct.pack(">H", len(field)) + field for field in fields)
    for name, family in (("wild", 0xFFFF), ("local", 256)):
        (tmp_path / name).write_bytes(struct.pack(">H", family) + entry)
    with closing(Processes()) as processes:
        server = processes.start("Xvfb", "-displayfd", 1, "-nolisten", "tcp", "-noreset", "-auth", tmp_path / "wild")
        number = wait_until(lambda: [line for line in server.output.split("\n")[:-1] if line.isdigit()])[0]
        monkeypatch.setenv("DISPLAY", f":{number}")
        monkeypatch.setenv("XAUTHORITY", str(tmp_path / "local"))
        with pytest.raises(DemivoxError, match="cannot be reached"):
            connect()
        monkeypatch.setenv("XAUTHORITY", str(tmp_path / "wild"))
        connect().close()
