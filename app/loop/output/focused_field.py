"""The field that has the focus: reads it, selects in it, and changes it with keys, so that its own undo works.

Where it cannot be read, what demivox has typed there stands in for it, and arrow keys do the selecting.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from app.desktop.controls import ProgramIsSlow
from app.desktop.fields import REACH, Around
from app.desktop.interface import Area, FocusedWindow
from app.desktop.screen import Screen
from app.loop.clock import Clock
from app.loop.output.keyboard import LINE_END, Keyboard
from app.loop.output.plan import Declined
from app.loop.output.text_memory import letters_in
from engine.actions.keys import SHORTCUT_KEY
from engine.dictionary.program_kinds import ProgramKind
from engine.editing.changes import Change
from engine.editing.code import line_at_caret
from engine.editing.field import FieldKind, FieldText, Span
from engine.editing.targets import was_typed_last
from engine.errors import DemivoxError

_KEY_SECONDS = 0.08  # for a key to reach the program
_ECHO_SECONDS = 0.6  # for typed text, or a selection, to show in what is read
_LAG_SECONDS = 0.01  # more for each arrow key
_POLL_SECONDS = 0.02
_NEAR = 2000  # characters that are read to check a selection, or to suit new text to its place
_ECHOED = 12  # characters
_MOST_PRESSES = 4000
CHANGED = "the text has changed meanwhile, so nothing was done"


def is_read(field: FieldText) -> bool:
    return field.handle is not None


class FocusedField:
    def __init__(self, screen: Screen, keyboard: Keyboard, clock: Clock, window: Callable[[], FocusedWindow]) -> None:
        self.kind_of: Callable[[FocusedWindow], ProgramKind | None] = lambda window: None
        self._screen = screen
        self._keyboard = keyboard
        self._clock = clock
        self._window = window
        self._was_read = False

    def read(self, around: Around = Around.CARET, reach: int = REACH) -> FieldText:
        """Raises ProgramIsSlow."""
        typed, program = self._keyboard.typed, self.kind_of(self._window())
        if program and program.is_terminal:
            return replace(typed.field, kind=FieldKind.TERMINAL)
        since_key = self._clock.now() - self._keyboard.pressed_at
        self._clock.sleep(max(_KEY_SECONDS - since_key, 0))
        latest = typed.latest[-_ECHOED:]
        field = self._awaited(lambda now: was_typed_last(latest, now), around, reach, _ECHO_SECONDS - since_key)
        if field and is_read(field):
            self._was_read = True
            return field
        return replace(
            typed.field,
            kind=field.kind if field else FieldKind.PROSE,
            is_plain=bool(program),
            indents_itself=bool(program and program.indents_itself),
        )

    def near_caret(self) -> FieldText:
        """For typing, which must go on even where the program is too busy to be read."""
        with suppress(ProgramIsSlow):
            return self.read(reach=_NEAR)
        return self._keyboard.typed.field

    def date_parts(self) -> list[str]:
        with suppress(DemivoxError):
            return self._screen.fields(self._window()).date_parts(self._window())
        return []

    def take_caret_area(self) -> Area | None:
        """Only if the field has been read since the last call, so that plain keys never cost a program any time."""
        was_read, self._was_read = self._was_read, False
        return self._screen.fields(self._window()).caret_area() if was_read else None

    def with_wraps(self, field: FieldText, lines: int) -> FieldText:
        return self._screen.fields(self._window()).with_wraps(field, lines) if is_read(field) else field

    def require_unchanged(self, field: FieldText) -> None:
        now = self.read(Around.CARET if field.has_caret else Around.WHAT_SHOWS)
        if not now.agrees_with(field):
            raise Declined(CHANGED)

    def select(self, field: FieldText, span: Span) -> FieldText:
        """Returns the field as it then is. Nothing is selected for certain unless this returns."""
        wanted = field.selecting(span)
        if span == field.selection and field.has_caret:
            return wanted
        if not is_read(field):
            if field.kind is FieldKind.TERMINAL and span.start < span.end:
                raise Declined("a terminal cannot select by keys")
            self._keyboard.press(_keys_to_select(field, span))
            self._keyboard.typed.keep_only(wanted)
            return wanted
        self._keyboard.check()
        self._keyboard.forget()
        fields = self._screen.fields(self._window())
        if fields.needs_deselecting(field):
            self._keyboard.press([("right",)])
            self._read_back(lambda now: not now.selected, field, _ECHO_SECONDS)
        fields.select(field, span)
        at_its_end = field.selecting(Span(span.end, span.end))
        now = self._read_back(lambda now: now.agrees_with(wanted) or now.agrees_with(at_its_end), wanted, _ECHO_SECONDS)
        now = now if now.agrees_with(wanted) else self._read_back(wanted.agrees_with, wanted, _KEY_SECONDS)
        if not now.agrees_with(wanted) and now.agrees_with(at_its_end):  # some programs only move the caret
            self._keyboard.press(_keys_to_select(at_its_end, span))
            now = self._read_back(wanted.agrees_with, wanted, _ECHO_SECONDS + _LAG_SECONDS * len(wanted.selected))
        if not now.agrees_with(wanted):
            raise Declined("the text has changed, or the program did not select it, so nothing was done")
        return wanted

    def apply(self, field: FieldText, change: Change, home: Span | None = None) -> None:
        """After a change that alters the text, the caret goes back to `home`."""
        span, keyboard = change.span, self._keyboard
        if field.kind is FieldKind.TERMINAL and change.text is not None:
            self.select(field, Span(span.end, span.end))
            keyboard.erase(letters_in(field.text[span.start : span.end]))
            keyboard.type(change.text)
        else:
            self.select(field, span)
            if change.shortcut:
                keyboard.press([(SHORTCUT_KEY, change.shortcut)])
            elif change.text:
                keyboard.type(change.text)
            elif change.text is not None and span.start < span.end:
                keyboard.press([("backspace",)])
        after = field.selecting(span) if change.new_text is None else field.selecting(span).typing(change.new_text)
        if not is_read(field) and change.alters:
            keyboard.typed.keep_only(after)
        if change.alters and home and home != span:
            self.move_on(after, change.caret_shift(home))

    def move_on(self, expected: FieldText, shift: int) -> None:
        """Puts the caret so far beyond the end of the selection. The change is made, so failing here is no failure."""
        with suppress(Declined, ProgramIsSlow):
            field = expected
            if is_read(expected):
                field = (
                    self._awaited(expected.agrees_with, Around.CARET, 2 * abs(shift) + REACH, _ECHO_SECONDS) or expected
                )
            # The program may have taken a space away, or corrected a word.
            wanted = expected.selection.end + shift
            for slip in (0, 1, -1, 2, -2):
                caret = field.selection.end + shift + slip
                if 0 <= caret <= len(field.text) and _beyond(caret, field, shift) == _beyond(wanted, expected, shift):
                    self.select(field, Span(caret, caret))
                    return

    def _read_back(self, is_ready: Callable[[FieldText], bool], wanted: FieldText, seconds: float) -> FieldText:
        now = self._awaited(is_ready, Around.CARET, _NEAR + 2 * len(wanted.selected), seconds)
        if not now:
            raise Declined(CHANGED)
        return now

    def _awaited(
        self, is_ready: Callable[[FieldText], bool], around: Around, reach: int, seconds: float
    ) -> FieldText | None:
        """The field once it is ready, or else as it is when the time is up."""
        deadline = self._clock.now() + seconds
        while True:
            field = self._screen.field(self._window(), around, reach)
            if field.kind in (FieldKind.NO_TEXT, FieldKind.UNKNOWN):
                return None
            if not is_read(field) or is_ready(field) or self._clock.now() >= deadline:
                return field
            self._keyboard.check()
            self._clock.sleep(_POLL_SECONDS)


def _beyond(caret: int, field: FieldText, shift: int) -> str:
    """The text on its far side from the change."""
    return field.text[:caret][-_ECHOED:] if shift < 0 else field.text[caret:][:_ECHOED]


def _keys_to_select(field: FieldText, span: Span) -> list[tuple[str, ...]]:
    caret = field.selection.end
    keys: list[tuple[str, ...]] = [("right",)] if field.selected else []
    lines_down = field.text.count("\n", caret, span.end) - field.text.count("\n", span.end, caret)
    if field.indents_itself and lines_down:  # so only the ends of its lines are known
        keys += [("down",) if lines_down > 0 else ("up",)] * abs(lines_down) + [LINE_END]
        caret = line_at_caret(field.selecting(Span(span.end, span.end))).end
    keys += [("left",)] * letters_in(field.text[span.end : caret])
    keys += [("right",)] * letters_in(field.text[caret : span.end])
    keys += [("shift", "left")] * letters_in(field.text[span.start : span.end])
    if len(keys) > _MOST_PRESSES:
        raise Declined("that is too far from the cursor")
    return keys
