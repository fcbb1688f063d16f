"""Scrolling, or a moving pointer, that goes on by itself."""

from app.desktop.interface import Desktop
from app.loop.clock import Clock
from app.loop.output.plan import Declined
from engine.actions.kinds import Glide, Steer

TICK_SECONDS = 1 / 60
_SPEEDS = {"scroll": 3.0, "pointer": 120.0}  # notches and pixels a second
_STEP, _SLOWEST, _FASTEST = 1.8, -4, 4  # a factor, and how often it may be taken
_LONGEST_SECONDS = {"scroll": 600.0, "pointer": 60.0}
_WAITING_SECONDS = 10.0  # in which it can be told to go on
_LONGEST_TICK = 0.1  # a stall must not end in a jump


class Motion:
    def __init__(self, desktop: Desktop, clock: Clock) -> None:
        self.what = ""  # none while nothing moves
        self._desktop = desktop
        self._clock = clock
        self._directions = {"scroll": (0, 1), "pointer": (1, 0)}
        self._paces = {"scroll": 0, "pointer": 0}  # they are kept, since each reader has a pace
        self._is_waiting = False
        self._ticked_at = self._ends_at = self._owed = 0.0

    def start(self, glide: Glide) -> None:
        self.what = glide.what
        self.steer(Steer(0, glide.direction))

    def steer(self, steer: Steer) -> None:
        if not self.what:
            raise Declined("nothing is moving. Say “start scrolling down”, or “start moving left”")
        self._directions[self.what] = steer.direction or self._directions[self.what]
        self._paces[self.what] = min(max(self._paces[self.what] + steer.faster, _SLOWEST), _FASTEST)
        self._is_waiting = False
        self._owed = 0.0
        self._ticked_at = self._clock.now()
        self._ends_at = self._ticked_at + _LONGEST_SECONDS[self.what]

    def wait(self) -> None:
        """What was not understood may have been "stop"."""
        if not self._is_waiting:
            self._is_waiting = True
            self._ends_at = self._clock.now() + _WAITING_SECONDS

    def end(self) -> None:
        self.what = ""

    def advance(self, *, is_paused: bool) -> None:
        now = self._clock.now()
        seconds, self._ticked_at = min(now - self._ticked_at, _LONGEST_TICK), now
        if now > self._ends_at:
            self.end()
        if not self.what or is_paused or self._is_waiting:
            return
        right, down = self._directions[self.what]
        self._owed += seconds * _SPEEDS[self.what] * _STEP ** self._paces[self.what]
        finest = self._desktop.finest_scroll if self.what == "scroll" else 1
        distance = self._owed // finest * finest
        self._owed -= distance
        if distance and self.what == "pointer":
            self._desktop.move_by(round(right * distance), round(down * distance))
        elif distance:
            self._desktop.scroll_smoothly(right * distance, down * distance)
