"""One planned change of a field."""

from dataclasses import dataclass

from engine.editing.field import FieldText, Span

SHORTCUTS = {"copy": "c", "cut": "x", "bold": "b", "italic": "i", "underline": "u"}


@dataclass(frozen=True)
class Change:
    """Select the span, and then type the text or press the shortcut, if there is one."""

    span: Span
    text: str | None = None  # empty deletes
    shortcut: str = ""  # a letter, to press with Ctrl or Command
    later: tuple["Change", ...] = ()  # they are made before this one, the last first, so they lie further on

    @property
    def alters(self) -> bool:
        return self.text is not None or self.shortcut not in ("", SHORTCUTS["copy"])

    @property
    def new_text(self) -> str | None:
        """What stands in the span's place afterwards, if that is something else."""
        return "" if self.shortcut == SHORTCUTS["cut"] else self.text

    @classmethod
    def of_all(cls, changes: list["Change"]) -> "Change":
        """They are in the order of the text."""
        return cls(changes[0].span, changes[0].text, later=tuple(changes[1:]))

    def made_in(self, field: FieldText) -> FieldText:
        for change in reversed(self.later):
            field = change.made_in(field)
        field = field.selecting(self.span)
        return field if self.new_text is None else field.typing(self.new_text)
