import pytest

from engine.dictionary.names import name_list
from engine.dictionary.nearest import nearest_commands
from engine.dictionary.syntax.parser import parse_dictionary
from engine.grammar.live_lists import NAMES
from engine.readings.pronouncer import Pronouncer

ENTRIES = parse_dictionary(
    """
@list count = 1..100
@list unit = words, lines
close tab = {ctrl+w}
(close | quit) (the)? window = {close window}
save file = {ctrl+s}
delete previous {$count} {$unit} = {backspace*$count}
delete {$text} = {edit delete: $text}
say {$words} = {$words}
print document = {nothing}
""",
    "test",
).entries


@pytest.mark.parametrize(
    ("words", "nearest"),
    [
        ("Shut this tab, please.", ["close tab"]),
        ("quit this window", ["quit window"]),
        ("store my document", ["save file"]),
        ("erase the last 23 words", ["delete previous twenty three words"]),
        ("erase the last words", []),  # the count would be a guess
        ("print the document", []),
        ("see you on Monday", []),
        ("the", []),
        ("", []),
    ],
)
def test_the_nearest_command(words, nearest):
    assert [each.match.said.text for each in nearest_commands(words, ENTRIES, {})][:1] == nearest


def test_a_menu_item_is_found_by_its_meaning():
    entries = parse_dictionary("{$command} = {menu: $command}", "test").entries
    lists = {NAMES["command"]: name_list("command", ["Print Preview", "Clear Formatting"], Pronouncer())}
    assert nearest_commands("remove the formatting", entries, lists)[0].match.slots == {"command": ["clear formatting"]}
    assert nearest_commands("remove the formatting", entries, {}) == []
