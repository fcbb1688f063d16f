"""However the engine writes them, they come out one way."""

import pytest

from engine.dictation.joining import continued, split
from engine.dictation.numbers import with_numbers_written
from engine.dictation.prose import with_replacements
from engine.dictation.second_thoughts import as_meant, without_fillers

WAYS = {
    "We need 25 boxes and three lids.": [
        "We need twenty-five boxes and 3 lids.",
        "We need twenty five boxes and three lids.",
    ],
    "It has 4500 seats.": [
        "It has 4,500 seats.",
        "It has forty five hundred seats.",
        "It has four thousand five hundred seats.",
    ],
    "About 12,000 came.": ["About twelve thousand came."],
    "It was 105 in 1984.": ["It was one hundred and five in nineteen eighty four."],
    "Due on 14 March 2027.": [
        "Due on the 14th of March, 2027.",
        "Due on the fourteenth of March twenty twenty seven.",
        "Due on 14th March 2027.",
    ],
    "Due on March 21, 2027.": [
        "Due on March 21st, 2027.",
        "Due on March the twenty-first 2027.",
        "Due on March 21 two thousand and twenty seven.",
    ],
    "Come at 3:30 p.m. today.": [
        "Come at 3.30 PM today.",
        "Come at three thirty p.m. today.",
        "Come at 330pm today.",
        "Come at 3-30 P.M. today.",
    ],
    "Come at 9:05 a.m.": ["Come at nine oh five AM.", "Come at 9.05am."],
    "Come at 10 a.m. Then go.": ["Come at ten am. Then go.", "Come at 10AM. Then go."],
    "Come at 10:30 or at 4 o'clock.": ["Come at ten thirty or at four o'clock."],
    "It costs £45.50 now.": ["It costs 45 pounds 50 now.", "It costs forty-five pounds and fifty pence now."],
    "It costs $4,500 or €5.": ["It costs $4500 or five euros.", "It costs forty five hundred dollars or 5 euro."],
    "Up by 7% to 3.14.": ["Up by seven per cent to three point one four.", "Up by 7 percent to 3 point 1 4."],
    "Ring 5551234.": ["Ring five five five one two three four.", "Ring 5-5-5-1-2-3-4.", "Ring 5, 5, 5, 1, 2, 3, 4."],
    "Leicester LE1 7RH.": [
        "Leicester L-E-17-R-H.",
        "Leicester LE17RH.",
        "Leicester L E one seven R H.",
        "Leicester Le1 7rh.",
    ],
    "To SW1A 1AA, please.": ["To SW1A1AA, please.", "To S-W-1-A-1-A-A, please."],
    "At 42 High Street, York.": ["At forty-two high street, York.", "At 42, High St., York."],
    "At 7 Mill Lane.": ["At seven Mill Lane.", "At 7 mill lane."],
}
UNCHANGED = [
    "No one came, and the first of them left.",
    "I am one of a hundred.",
    "Add 12 pounds of flour.",
    "See page 3 and Windows 7 users.",
    "It is a 10 minute drive on 15 mile road signs.",
    "The MP3 is 5 MB, and COVID-19 is over.",
    "You may second that in March.",
    "Plan A 12 I think.",
    "Steps 1, 2, 3, 4.",
    "The twenty-first century.",
    "Between two and three people.",
]


@pytest.mark.parametrize(("way", "written"), [(way, key) for key, ways in WAYS.items() for way in (key, *ways)])
def test_one_way(way, written):
    assert with_numbers_written(way) == written


@pytest.mark.parametrize("text", UNCHANGED)
def test_other_words_stay(text):
    assert with_numbers_written(text) == text


def test_a_cell_has_only_digits():
    assert with_numbers_written("Seven.", all_digits=True) == "7."


@pytest.mark.parametrize(
    ("said", "written"),
    [
        ("Um, we need, uh, more room.", "We need more room."),
        ("It rains. Uh, stay in, um.", "It rains. Stay in."),
        ("Uh-huh, the umbrella is in the ER.", "Uh-huh, the umbrella is in the ER."),
        ("Um.", ""),
        ("Monday, I mean Tuesday.", "Tuesday."),
        ("See you on Monday, I mean on Tuesday at ten.", "See you on Tuesday at ten."),
        ("Bring 3 boxes. I mean, 4 boxes.", "Bring 4 boxes."),
        ("Ask Sam, sorry, I mean Tom about it.", "Ask Tom about it."),
        ("Paint it red, I mean blue.", "Paint it blue."),
        ("You see what I mean now.", "You see what I mean now."),
        ("Stop, I mean it.", "Stop, I mean it."),
        ("It was odd, I mean nobody came.", "It was odd, I mean nobody came."),
    ],
)
def test_second_thoughts_are_left_out(said, written):
    assert as_meant(without_fillers(said)) == written


def test_replacements_are_whole_words_in_any_case():
    table = {"lester": "Leicester", "lester square": "Leicester Square", "sequel": "sql", "a": "\\1"}
    assert with_replacements("Sequel in lester square, Lester and Lesters.", table) == (
        "Sql in Leicester Square, Leicester and Lesters."
    )


@pytest.mark.parametrize(
    ("earlier", "joint", "whole"),
    [
        ("Send it too.", "Send it to Margaret.", "Send it to Margaret."),
        (
            "Sizes 38 and 42 in 2027.",
            "Sizes three eight and forty two in 2027, or later.",
            "Sizes 38 and 42 in 2027, or later.",
        ),
    ],
)
def test_a_later_part_does_not_rewrite_the_earlier(earlier, joint, whole):
    assert continued(earlier, split(joint, earlier), joint) == whole
