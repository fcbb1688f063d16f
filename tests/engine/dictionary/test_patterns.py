from typing import get_args

import pytest

from engine.actions.key_labels import keys_in_words
from engine.actions.kinds import ROWS, Action, Chord, Nothing, Text
from engine.actions.wording import in_words, pattern_in_words
from engine.dictionary.editing.document import Document
from engine.dictionary.syntax import limits
from engine.dictionary.syntax.parser import load_dictionary, parse_dictionary
from tests.engine.dictionary.saying import active_from, meant

LISTS = """@list direction = left, right, up, down
@list letter = alpha: a, bravo: b
@list count = 1..100
@list held = control: ctrl, shift
"""


@pytest.mark.parametrize(
    ("line", "said", "keys"),
    [
        ("go {$direction} ({$count} times)? = {$direction*$count}", "go left twenty one times", "{left*21}"),
        ("go {$direction} ({$count} times)? = {$direction*$count}", "go up", "{up*1}"),
        ("control {$letter} = {ctrl+$letter}", "control bravo", "{ctrl+b}"),
        ("(save | store) (the)? file = {mod+s}", "store the file", "{mod+s}"),
        ("initials {$letter}+ = {$letter}.", "initials bravo alpha bravo", "bab."),
        ("tap {$direction}+ = {press $direction}", "tap up down", "{up}{down}"),
        ("{$held}* hit {$letter} = {$held+$letter}", "control shift hit alpha", "{ctrl+shift+a}"),
        ("{$held}* hit {$letter} = {$held+$letter}", "hit alpha", "{a}"),
        ("make {$letter}? {$direction} = {$letter};{$direction}", "make up", ";up"),
        ("make {$Letter}? = {ctrl+$LETTER}x", "make", "x"),
        ("pay {$count} (in cash) = ${$count} $count", "pay six in cash", "$6 $count"),
        ("{$count}, lima [L IY M AH] = {$count}", "five lima", "5"),
    ],
)
def test_slots_are_filled_in(line, said, keys):
    (entry,) = meant(said, active_from(LISTS + line))
    assert (entry.phrase.text, entry.output) == (said, keys)


@pytest.mark.parametrize("phrase", ["smile :)", "save (all) files", "pay $5", "really?", "c++", "sql [sequel | s q l]"])
def test_other_brackets_and_signs_stay_punctuation(phrase):
    (entry,) = active_from(f"{phrase} = x").entries.values()
    assert not entry.phrase.pattern


def test_a_value_is_only_ever_data():
    active = active_from('@list v = one: {enter}, two: "a, ""b"" {$v}", three: {\nsay {$v} = {$v}{$v}')
    typed = [meant(f"say {word}", active)[0].actions for word in ("one", "two", "three")]
    assert typed == [(Text(2 * value),) for value in ("{enter}", 'a, "b" {$v}', "{")]
    keys = active_from("@list k = brace: }, star: *, plus: +, bar: |\nhit {$k} = {ctrl+$k*2}")
    pressed = [meant(f"hit {word}", keys)[0].actions for word in ("brace", "star", "plus", "bar")]
    assert pressed == [(Chord(("ctrl", key), 2),) for key in "}*+|"]


def test_an_output_that_comes_out_empty_or_too_large_does_nothing_and_says_why():
    active = active_from(
        LISTS + "take {$letter}? = {$letter}\nrest {$count}+ = {wait 9000}{wait $count}" + "{wait 900}"
    )
    assert meant("take", active)[0].actions == (Nothing("that leaves nothing to type"),)
    assert "waits add up" in meant("rest ninety nine fifty", active)[0].actions[0].reason


@pytest.mark.parametrize(
    ("line", "column", "cause"),
    [
        ("(save | store {$count} = x", 1, "( is never closed"),
        ("  save |  store) {$side} = x", 16, ") closes nothing"),
        ("go {$directon} = x", 4, 'no list called "directon"; did you mean "direction"?'),
        ("go {$direction = x", 4, "a slot is written {$name}"),
        ("go {$direction} = {left*$count}", 25, 'the slot "count" is only in the output'),
        ("go left = {$count}", 12, "only in the output"),
        ("(please)? {$letter}* = x", 1, "matches silence"),
        ("go (left | ) {$side} = x", 12, "nothing to say here"),
        ("go {$letter} = {left*$letter}", 22, 'with "a" from the list "letter": a count must be a whole number'),
        ("go {$count} = {ctrl+$count}", 21, 'with "100" from the list "count": that names no key'),
        ("go {$count} = {f$count}", 17, 'unknown key "f100"'),
        ("go [now] {$letter} [x] = x", 20, "optional words are written (words)?"),
        ("save [the] file = x", 6, 'write "save (the)? file"'),
        ("go " + "(" * 11 + "a | b" + ")" * 11 + " {$side} = x", 14, "at most 10 deep"),
        ("@list none =", 12, 'the list "none" is empty'),
        ("@list big = one, 1..1000000", 18, "within 0..999999"),
        ("@list back = 9..1", 14, "goes upward"),
        ("@list two words = a", 7, "a name of one word"),
        ("@list twice = a: 1, A: 2", 21, "in the list already"),
    ],
)
def test_a_mistake_has_its_line_column_and_cause_and_the_rest_works(line, column, cause):
    dictionary = parse_dictionary(f"{LISTS}{line}\nnew tab = x", "d")
    (problem,) = dictionary.problems
    assert str(problem).startswith(f"d:5:{column}: ") and cause in problem.message
    assert [entry.key for entry in dictionary.entries] == ["new tab"]


@pytest.mark.parametrize("value", ["click", "sleep", "use none", "hold shift", "a}{enter", "a*9", "u+0041"])
def test_a_value_that_is_no_key_cannot_be_pressed(value):
    (problem,) = parse_dictionary(f"@list k = one: {value}\nhit {{$k}} = {{$k*2}}", "d").problems
    assert "names no key" in problem.message


def test_lists_beyond_the_limits_are_refused():
    too_long = parse_dictionary("@list n = " + "word, " * (limits.LIST_VALUES + 1) + "\n{$n} = x", "d")
    assert ["at most 10,000 values" in p.message or "is empty" in p.message for p in too_long.problems] == [True] * 2
    too_often = parse_dictionary("@list n = 1..9\n" + "\n".join(f"go {i} {'{$n}' * 100} = x" for i in range(3)), "d")
    assert [(problem.line, "together" in problem.message) for problem in too_often.problems] == [(4, True)]


def test_a_plain_line_is_an_exception_to_a_pattern_and_a_stronger_pattern_beats_it():
    own = LISTS + "go {$direction} = pattern\ngo up = plain"
    assert [meant(said, active_from(own))[0].output for said in ("go up", "go down")] == ["plain", "pattern"]
    assert meant("go up", active_from("go (up | away) = stronger", own))[0].output == "stronger"


@pytest.mark.parametrize(
    ("name", "encoding", "text"),
    [
        (
            "d.txt",
            "utf-16",
            "@LIST Thing ＝ say ,phrase,\xa0output: o,\r\n(key | say | text) { $thing } = {$THING}\r\n",
        ),
        ("d.txt", "utf-8-sig", "(key | say | text) {$thing} = {$thing}\r@list thing = say\r@list thing = output:o"),
        ("d.csv", "cp1252", 'phrase,output\n"@list thing","say, output: o"\n(key | text) {$thing},{$thing}\n'),
        ("d.tsv", "utf-8", "@list thing\tsay, output: o\n(key | text) {$thing}\t{$thing}\n"),
    ],
)
def test_files_as_people_save_them_give_the_same(tmp_path, name, encoding, text):
    (tmp_path / name).write_bytes(text.encode(encoding))
    dictionary = load_dictionary(tmp_path / name)
    assert not dictionary.problems
    assert meant("text output", active_from(Document.load(tmp_path / name).text))[0].output == "o"


def test_the_editors_other_changes_keep_the_lists():
    document = Document.from_text("@always\n@list way = up,  down\ngo {$way} = {$way}\n")
    changed = document.with_directives(type(document.directives)(chain=True))
    assert changed.text == "@chain\n@list way = up,  down\ngo {$way} = {$way}\n"
    assert changed.rows[0][1:] == ("@list way", "", "up,  down")


def test_patterns_and_keys_are_put_in_plain_words():
    (entry,) = active_from(LISTS + "(go | move) {$direction} ({$count} times)? = {mod+$direction*2}hi").entries.values()
    assert pattern_in_words(entry.phrase.pattern) == "go/move ‹direction› (‹count› times)"
    assert in_words((Chord(("shift", "left"), 2), Text("hi"))) == "Shift+Left arrow × 2, Type “hi”"
    assert keys_in_words(("super", "left"), "mac") == "Command+Left arrow"
    assert {row.kind for row in ROWS} == set(get_args(Action))
