"""Whatever happens to a dictionary's file, the user is told, and keeps what commands can be kept."""

import pytest

from app.loop.events import Notice, Resolved
from engine.dictionary.syntax import limits

MINE = b"@always\nhello = hi\n"
UNUSABLE = {
    "only NUL bytes": b"\0" * 4096,
    "not a plain text file": bytes(range(256)) * 4,
    "larger than 5 MB": MINE + b"#" * limits.FILE_BYTES,
}


def write(rig, name, content):
    (rig.library.user_folder / f"{name}.txt").write_bytes(content)
    rig.wait(3)


def notices(rig):
    return "\n".join(notice.text for notice in rig.told(Notice))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (MINE + b"\0" * 4096, "mine.txt:3: there are NUL bytes"),
        (MINE + b"a = b\n" * limits.PHRASES, "mine.txt:10002: a dictionary may have at most 10,000 phrases"),
        (MINE + b"pound = \xa3", "mine.txt: read as Windows-1252"),
        *((content, cause) for cause, content in UNUSABLE.items()),
    ],
    ids=["NUL bytes", "10,001 phrases", "code page", *UNUSABLE],
)
def test_the_commands_go_on_and_the_cause_is_told_until_it_is_mended(rig, content, cause):
    write(rig, "mine", MINE)
    write(rig, "mine", content)
    assert cause in notices(rig) and rig.say("hello").acted
    write(rig, "mine", MINE)
    assert rig.told(Resolved) == [Resolved("mine")]


@pytest.mark.parametrize(
    "content", [b"@alw\0\0\0\nhello = hi\n", b"@alwys\nhello = hi\n", *UNUSABLE.values()], ids=range(5)
)
def test_a_dictionary_that_its_damage_keeps_from_being_active_is_reported_once(rig, content):
    write(rig, "mine", content)
    rig.wait(3)
    assert notices(rig).count("mine.txt:1") == 1
