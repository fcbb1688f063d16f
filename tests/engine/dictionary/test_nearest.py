import pytest

from engine.dictionary.nearest import nearest_commands
from engine.dictionary.syntax.parser import parse_dictionary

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
