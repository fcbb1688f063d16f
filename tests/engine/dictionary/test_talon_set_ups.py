"""What the community's set-up adds to Talon: its actions, captures, formatters and snippets."""

import pytest

from engine.dictionary.importing.files import convert
from engine.readings.pronouncer import Pronouncer


@pytest.fixture
def imported(tmp_path):
    (tmp_path / "core/keys").mkdir(parents=True)
    (tmp_path / "core/keys/letter.talon-list").write_text("list: user.letter\n-\nair: a\nbat: b\n")
    (tmp_path / "core/loops.snippet").write_text(
        "name: loop\n---\n\nlanguage: lua\n-\nwhile $1 do\n---\n\nlanguage: go | python\n-\nwhile $1:\n\t$0\n---\n"
    )

    def imported(text):
        (tmp_path / "mine.talon").write_text(text)
        return convert(tmp_path / "mine.talon", Pronouncer()).document.text

    return imported


@pytest.mark.parametrize(
    ("command", "line"),
    [
        ("carve word: user.cut_word_left()", "carve word = {ctrl+shift+left | mac: alt+shift+left}{as: cut selection}"),
        ('call it: user.insert_between("f(", ")")', "call it = f({caret})"),
        ('reptile <user.text>: user.insert_formatted(text, "SNAKE_CASE")', "reptile {$words} = {snake: $words}"),
        (
            "<user.formatters> this: user.formatters_reformat_selection(formatters)",
            "{edit format that with: $formatters}",
        ),
        ("bring up <user.running_applications>: user.switcher_focus(running_applications)", "= {switch to: $window}"),
        ("dock it <user.window_snap_position>: user.snap_window(window_snap_position)", "{snap $window_snap_position}"),
        ("spell out <user.letters>: insert(letters)", "spell out {$letters}+ = {$letters}"),
        ("roll on: user.mouse_scroll_down_continuous()", "roll on = {keep scrolling down}"),
        ('go round: user.insert_snippet_by_name("loop")', "go round = while {caret}:{line break}    {caret}"),
    ],
)
def test_it_becomes_what_demivox_has(imported, command, line):
    text = imported(f"code.language: python\n-\n{command}")
    assert line in text and "Not imported" not in text and "@window title:.py" in text


def test_an_unknown_action_shows_the_call_to_write(imported):
    text = imported('side bar <number>: user.editor_do("view.side", number)')
    assert "{call editor_do: view.side, $number}" in text and "# Not imported" in text
