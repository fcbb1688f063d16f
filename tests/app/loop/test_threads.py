"""What only the real threads can show."""

import threading
import time
from contextlib import closing

from app.desktop.interface import FocusedWindow
from app.loop.assembly import Hearing, Machine
from app.loop.events import Mode, State
from app.loop.service import LoopService
from app.settings import Settings
from tests.app.loop.rig import FakeRoom, library_of
from tests.desktop.fake import FakeDesktop
from tests.desktop.processes import wait_until


class PacedRoom(FakeRoom):
    def read(self, *arguments, **options):
        time.sleep(0.01)
        return super().read(*arguments, **options)


def started(folder, desktop, tell=lambda event: None, **settings):
    room = PacedRoom()
    library = library_of(folder, {"common": "@always\nalpha = a\nslowly = {hold w}{wait 10000}b"})
    service = LoopService(
        Settings(**settings),
        tell,
        Hearing(recognizers=room, library=library),
        Machine(source=room, open_desktop=lambda: desktop),
    )
    service.start()
    return service


def wait_for(service, state):
    wait_until(lambda: service.status.state is state, seen=lambda: service.status)


def test_it_is_switched_off_and_on_and_closed_in_the_middle_of_an_output(tmp_path):
    desktop = FakeDesktop()
    with closing(started(tmp_path, desktop)) as service:
        service.set_mode(Mode.OFF)
        wait_for(service, State.OFF)
        service.toggle()
        service.mimic("slowly")
        wait_until(lambda: desktop.down)
    wait_until(lambda: desktop.sent == ["+w", "-w"])


def test_a_desktop_that_hangs_is_a_fault(tmp_path, monkeypatch):
    for name in ("_LOOK_SECONDS", "_STUCK_SECONDS"):
        monkeypatch.setattr(f"app.loop.output.thread.{name}", 0.3)
    desktop, thawed = FakeDesktop(), threading.Event()
    desktop.focus = lambda: thawed.wait() and FocusedWindow(1)
    with closing(started(tmp_path, desktop)) as service:
        wait_until(lambda: "does not answer" in service.status.detail)
        assert "Remote" not in service.status.detail
        thawed.set()
        wait_for(service, State.LISTENING)


def test_a_slow_program_is_no_fault(tmp_path, monkeypatch):
    for name in ("_LOOK_SECONDS", "_STUCK_SECONDS"):
        monkeypatch.setattr(f"app.loop.output.thread.{name}", 0.3)
    desktop, thawed = FakeDesktop(), threading.Event()
    desktop.after_press = lambda pressed: thawed.wait()
    with closing(started(tmp_path, desktop)) as service:
        wait_for(service, State.LISTENING)
        service.mimic("alpha")
        wait_until(lambda: "slow to answer" in service.status.detail, seen=lambda: service.status)
        assert service.status.state is State.BUSY
        thawed.set()
        wait_for(service, State.LISTENING)
