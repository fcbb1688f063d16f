"""The topics under which help, the manual and the editor group the dictionaries that come with demivox."""

from collections.abc import Iterable

OWN, FOCUSED, OTHER = "my commands", "this program", "other"
TOPICS = {
    "the basics": ("common",),
    "keys": ("keys", "repeats", "spelling", "numbers", "dates", "media"),
    "dictation": ("sentences", "dictation"),
    "editing": ("revising", "editing"),
    "clicking": ("screen", "numbered"),
    "the mouse": ("mouse", "grid", "scrolling", "moving"),
    "windows": ("windows",),
    "programs": ("browser", "writer", "word", "office", "spreadsheet", "excel", "slides", "mail", "mail-outlook"),
    "meetings": ("meetings-meet", "meetings-teams", "meetings-zoom"),
    "code": ("programming", "python", "javascript", "shell", "code", "text-editor", "geany", "gedit", "mousepad"),
    "terminals": ("terminal", "kitty", "plain-terminal", "tabless-terminal"),
    OTHER: ("wordings", "japanese"),
}


def by_topic(names: Iterable[str]) -> dict[str, list[str]]:
    """The user's own dictionaries come first. A copy of a shipped one stays under its topic."""
    left = {name.casefold(): name for name in names}
    shipped = {topic: [left.pop(name) for name in own if name in left] for topic, own in TOPICS.items()}
    return {topic: own for topic, own in {OWN: list(left.values()), **shipped}.items() if own}
