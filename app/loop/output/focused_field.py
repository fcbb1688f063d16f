"""Looks at what has the focus, and selects in it.

Where its text cannot be read, what demivox has typed there stands in for it, and arrow keys do the selecting.
"""

import math
import operator
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from app.desktop.controls import ProgramIsSlow
from app.desktop.fields import UNKNOWN, Around, RefusesSelections
from app.desktop.interface import Area, FocusedWindow
from app.desktop.screen import Screen
from app.loop.clock import Clock
from app.loop.output.keyboard import LINE_END, Keyboard
from app.loop.output.plan import Declined
from app.loop.output.text_memory import letters_in
from app.store.editors import is_editor
from engine.dictionary.program_kinds import ProgramKind, names_a_code_file
from engine.editing.code import line_at_caret
from engine.editing.field import FieldKind, FieldText, Span
from engine.errors import DemivoxError

ECHO_SECONDS = 0.6  # for a change, or a selection, to show in what is read
_KEY_SECONDS = 0.08  # for a key to reach the program
_KEY_EFFECT_SECONDS = 0.2
_FRESH_SECONDS = 0.05  # for which a reading stands, while demivox sends nothing else
_LAG_SECONDS = 0.01  # more for each arrow key
_POLL_SECONDS = 0.01
_LONGEST_WAIT_SECONDS = 15.0
_PATIENCE_SECONDS = 4.0
_MOST_PRESSES = 4000
CHANGED = "the text has changed meanwhile, so nothing was done"


class FocusedField:
    def __init__(self, screen: Screen, keyboard: Keyboard, clock: Clock, window: Callable[[], FocusedWindow]) -> None:
        self.kind_of: Callable[[FocusedWindow], ProgramKind | None] = lambda window: None
        self.last: FieldText | None = None  # as it was last known, unless the focus may have moved since
        self.slowness = ""  # why the last look saw nothing
        self.saw_a_password = False  # in this utterance
        self._screen = screen
        self._keyboard = keyboard
        self._clock = clock
        self.window = window
        self._known_at = -math.inf
        self._known_strokes = 0
        self._is_expired = False
        self._was_read = False

    @property
    def is_up_to_date(self) -> bool:
        """No key has been sent since `last` was known."""
        return self.last is not None and self._known_strokes == self._keyboard.strokes

    @property
    def seconds_known(self) -> float:
        return self._clock.now() - self._known_at

    def look(self, around: Around = Around.CARET) -> FieldText:
        """A program that is too busy to be read is of an unknown kind."""
        is_fresh = (
            self.is_up_to_date and not self.slowness and not self._is_expired and self.seconds_known < _FRESH_SECONDS
        )
        if self.last and is_fresh and (around is Around.CARET or not self.last.is_read):
            return self.last
        program, was_slow, self.slowness = self.kind_of(self.window()), bool(self.slowness), ""
        if program and program.is_terminal:
            return self.note(replace(self._keyboard.typed.field, kind=FieldKind.TERMINAL, is_plain=True))
        try:
            field = self._settled(around)
        except ProgramIsSlow as error:
            self.slowness = str(error)
            return self._from_memory(UNKNOWN, program)
        if was_slow or (self.last and self.last.is_read and self.last.identity != field.identity):
            self._keyboard.forget()  # what it has typed may stand in another field
        if field.kind is FieldKind.UNKNOWN and is_editor(self.window().program):
            field = replace(field, kind=FieldKind.PROSE, takes_tab=True)
        return self.note(field if field.is_read else self._from_memory(field, program))

    def look_patiently(self) -> FieldText:
        """A program that is busy for a moment is waited for, even if it was to be left alone."""
        deadline = self._clock.now() + _PATIENCE_SECONDS
        field = self.look()
        while self.slowness and self._clock.now() < deadline:
            self._keyboard.check()
            self._clock.sleep(_POLL_SECONDS)
            self._screen.readings.end_rest(self.window())
            field = self.look()
        return field

    def read(self, around: Around = Around.CARET) -> FieldText:
        """As `look`, for what cannot be done where the program does not answer."""
        field = self.look(around)
        if self.slowness:
            raise Declined(self.slowness)
        return field

    def read_unless_password(self, around: Around = Around.CARET) -> FieldText:
        field = self.read(around)
        if field.kind is FieldKind.PASSWORD:
            raise Declined("a password field is never read")
        return field

    def look_after_keys(self, earlier: FieldText) -> FieldText:
        """Plain keys have been sent, which may or may not change the text."""
        self.last = None
        with suppress(Declined, ProgramIsSlow):
            self.awaited(lambda now: now.text != earlier.text or now.identity != earlier.identity, _KEY_EFFECT_SECONDS)
            return self.look()
        return earlier

    def note(self, field: FieldText) -> FieldText:
        """That is the field as it is now."""
        self.last, self._known_at, self._known_strokes = field, self._clock.now(), self._keyboard.strokes
        self._is_expired = False
        self._was_read |= field.is_read
        self.saw_a_password |= field.kind is FieldKind.PASSWORD
        return field

    def expire(self) -> None:
        """The next look asks the program again."""
        self._is_expired = True

    def date_parts(self) -> list[str]:
        with suppress(DemivoxError):
            return self._screen.fields(self.window()).date_parts(self.window())
        return []

    def take_caret_area(self) -> Area | None:
        """Only if the field has been read since the last call, or Tab has moved the focus. Other keys cost no time."""
        was_read, self._was_read = self._was_read, False
        has_tabbed, self._keyboard.has_tabbed = self._keyboard.has_tabbed, False
        if has_tabbed and not self.kind_of(self.window()):
            self._clock.sleep(_KEY_SECONDS)
            self._ask(Around.CARET)
            return self._screen.fields(self.window()).caret_area()
        return self.caret_area() if was_read else None

    def caret_area(self) -> Area | None:
        is_read = bool(self.last and self.last.is_read)
        return self._screen.fields(self.window()).caret_area() if is_read else None

    def with_wraps(self, field: FieldText, lines: int) -> FieldText:
        return self._screen.fields(self.window()).with_wraps(field, lines) if field.is_read else field

    def require_unchanged(self, field: FieldText) -> None:
        """Raises Declined if it is no longer as it was read."""
        now = self.read(Around.CARET if field.has_caret else Around.WHAT_SHOWS)
        if now.identity != field.identity or not now.agrees_with(field):
            raise Declined(CHANGED)

    def select(self, field: FieldText, span: Span) -> FieldText:
        """Returns the field as it then is. Nothing is selected for certain unless this returns."""
        wanted = field.selecting(span)
        if span == field.selection and field.has_caret:
            return wanted
        if not field.is_read:
            if field.kind is FieldKind.TERMINAL and span.length:
                raise Declined("a terminal cannot select by keys")
            self._keyboard.press(_keys_to_select(field, span))
            self._keyboard.typed.keep_only(wanted)
            return self.note(wanted)
        self._keyboard.check()
        self._keyboard.forget()
        fields = self._screen.fields(self.window())
        if fields.needs_deselecting(field):
            self._keyboard.press([("right",)])
            self.awaited(lambda now: not now.selected)
        at_its_end = field.selecting(Span(span.end, span.end))
        try:
            fields.select(field, span)
        except RefusesSelections:
            self._walk_to(field, span.end)
        now = self.awaited(lambda now: _is(now, wanted) or _is(now, at_its_end))
        if not _is(now, wanted):
            now = self.awaited(lambda now: _is(now, wanted), _KEY_SECONDS)
        readings = [wanted]
        if not _is(now, wanted) and _is(now, at_its_end):  # some programs only move the caret
            self._keyboard.press(_keys_to_select(at_its_end, span))
            readings.append(_without_outer_breaks(wanted))
            now = self.awaited(lambda now: _is(now, *readings), ECHO_SECONDS + _LAG_SECONDS * span.length)
        self.note(now)
        if not _is(now, *readings):
            raise Declined("the text has changed, or the program did not select it, so nothing was done")
        return wanted

    def awaited(
        self, is_ready: Callable[[FieldText], bool], seconds: float = ECHO_SECONDS, around: Around = Around.CARET
    ) -> FieldText:
        """The field once it is ready, or else once it has stayed as it is for so long. Raises ProgramIsSlow."""
        began = changed_at = self._clock.now()
        field = self._ask(around)
        while not is_ready(field):
            now = self._clock.now()
            if now - changed_at >= seconds or now - began >= _LONGEST_WAIT_SECONDS:
                break
            self._keyboard.check()
            self._clock.sleep(_POLL_SECONDS)
            earlier, field = field, self._ask(around)
            if field != earlier:
                changed_at = self._clock.now()
        return field

    def _walk_to(self, field: FieldText, index: int) -> None:
        """By whole paragraphs first. How far those keys go differs, so each step is read back."""
        if not field.has_caret:
            raise Declined("this program can only be edited near its cursor. Click in the text first")
        way = "up" if index < field.selection.end else "down"
        while (start := field.start) is not None:
            caret = field.selection.end
            if "\n" not in (field.text[index:caret] if way == "up" else field.text[caret:index]):
                break
            self._keyboard.press([("ctrl", way)])
            now = self.awaited(partial(operator.ne, field))
            if now == field or now.start is None or now.identity != field.identity:
                raise Declined(CHANGED)
            field, index = now, index + start - now.start
        self._keyboard.press(_keys_to_select(field, Span(index, index)))

    def _ask(self, around: Around) -> FieldText:
        window = self.window()
        field = self._screen.field(window, around)
        return replace(field, identity=(window.id, field.identity), is_code=names_a_code_file(window.title))

    def _settled(self, around: Around) -> FieldText:
        """A key such as Ctrl+L may still be on its way, and about to move the focus into a field."""
        since_key = math.inf if self.is_up_to_date else self._clock.now() - self._keyboard.pressed_at
        self._clock.sleep(max(_KEY_SECONDS - since_key, 0))
        return self.awaited(lambda now: now.kind is not FieldKind.NO_TEXT, ECHO_SECONDS - since_key, around)

    def _from_memory(self, seen: FieldText, program: ProgramKind | None) -> FieldText:
        return replace(
            self._keyboard.typed.field,
            kind=seen.kind,
            role=seen.role,
            is_code=names_a_code_file(self.window().title),
            takes_tab=seen.takes_tab,
            is_plain=bool(program) or seen.is_plain or seen.kind is FieldKind.NO_TEXT,
            indents_itself=bool(program and program.indents_itself),
        )


def _is(now: FieldText, *wanted: FieldText) -> bool:
    return now.is_read and any(now.identity == each.identity and now.agrees_with(each) for each in wanted)


def _without_outer_breaks(field: FieldText) -> FieldText:
    """A web page's editor does not tell that a selection takes in the break between two paragraphs."""
    start = field.selection.end - len(field.selected.lstrip("\n"))
    return field.selecting(Span(start, start + len(field.selected.strip("\n"))))


def _keys_to_select(field: FieldText, span: Span) -> list[tuple[str, ...]]:
    caret = field.selection.end
    keys: list[tuple[str, ...]] = [("right",)] if field.selected else []
    lines_down = field.text.count("\n", caret, span.end) - field.text.count("\n", span.end, caret)
    if field.indents_itself and lines_down:  # so only the ends of its lines are known
        keys += [("down",) if lines_down > 0 else ("up",)] * abs(lines_down) + [LINE_END]
        caret = line_at_caret(field.selecting(Span(span.end, span.end))).end
    keys += [("left",)] * letters_in(field.text[span.end : caret])
    keys += [("right",)] * letters_in(field.text[caret : span.end])
    keys += [("shift", "left")] * letters_in(field.text_of(span))
    if len(keys) > _MOST_PRESSES:
        raise Declined("that is too far from the cursor")
    return keys
