"""This transcript, after that text, types this."""

import pytest

from engine.dictation.forms import in_form
from engine.dictation.joining import split
from engine.dictation.own_words import dictated_part
from engine.dictation.prose import as_prose, cleaned, spelled_as_listed
from engine.editing.changes import dictated
from engine.editing.field import FieldKind
from engine.grammar.live_lists import ANY_SPEECH
from engine.readings.pronouncer import Pronouncer
from engine.vocabulary import Match, Part, Phrase
from tests.engine.editing.marked import field_of


@pytest.mark.parametrize(
    ("before", "transcript", "typed"),
    [
        ("", "call Sam at ten.", "Call Sam at 10."),
        ("Call Sam at ten.", "Bring the keys.", " Bring the keys."),
        ("It is done. ", "bring the keys.", "Bring the keys."),
        ("Dear Sam,\n", "thanks for that.", "Thanks for that."),
        ("I went to", "The shop on Monday.", " the shop on Monday."),
        ("and then", "I'm going home.", " I'm going home."),
        ("see you on", "Friday.", " Friday"),
        ("a call (", "The second one", "the second one"),
        ("Hello", "Comma.", ","),
        ("", "Hello, comma, how are you, question mark?", "Hello, how are you?"),
        ("", "Dear Sam comma new line thanks a lot full stop", "Dear Sam,\nThanks a lot."),
        ("", "Is the shop open today? Question mark?", "Is the shop open today?"),
        ("", "Our new line of shoes sells well.", "Our new line of shoes sells well."),
        ("", "The Jurassic period was long.", "The Jurassic period was long."),
        ('He said "', "Come here at once.", "come here at once."),
        ("", "Sam at example.org.", "sam@example.org"),
        ("", "Write to Sam dot Lee at example dot org today.", "Write to sam.lee@example.org today."),
        ("", "Find us at example.org today.", "Find us at example.org today."),
        ("", "See example dot com slash prices for more.", "See example.com/prices for more."),
        ("", "It rose by 3 point 1 4 at 9.30 a.m.", "It rose by 3.14 at 9:30 a.m."),
        ("", "Come at 10.30 on Monday, and sell at 2.50 each.", "Come at 10:30 on Monday, and sell at 2.50 each."),
        ("", "The van comes at 1030.", "The van comes at 10:30."),
        ("", "It lasted until 1945.", "It lasted until 1945."),
        ("", "It is due on 12 slash 24 slash 2026.", "It is due on 12/24/2026."),
        ("Bring the |keys.", "Old and rusty.", "old and rusty "),
        ("Bring the [keys].", "Letters.", "letters"),
        ("Tell [Sam] so.", "Letters.", "letters"),
        ("Tell [Sam] so.", "Bill.", "Bill"),
        ("", "That is all. New paragraph. Regards.", "That is all.\n\nRegards."),
        ("Done.", "New line.", "\n"),
        ("", "Wait. Comma. Then go home.", "Wait, then go home."),
        ("", "He said open quote, hello, close quote.", "He said “hello”."),
        ("", "A well hyphen known fact.", "A well-known fact."),
        ("", "It took a long period of time, period.", "It took a long period of time."),
        ("", "We sell a new line of shoes.", "We sell a new line of shoes."),
        ("", "Write literal comma here.", "Write comma here."),
        ("", "Use .NET 3.5 at example.com today.", "Use .NET 3.5 at example.com today."),
        ("", "type {ctrl+w} and {enter}", "Type {ctrl+w} and {enter}"),
        ("こんにちは。", "今日は晴れです。改行", "今日は晴れです。\n"),
    ],
)
def test_spacing_capitals_and_spoken_punctuation(before, transcript, typed):
    assert dictated(transcript, field_of(before), (), is_english=True).text == typed


@pytest.mark.parametrize(
    ("kind", "typed"), [(FieldKind.LINE, "Report for the board"), (FieldKind.TERMINAL, "report for the board")]
)
def test_the_field_sets_the_form(kind, typed):
    assert as_prose("Report for the board.", field_of("", kind)) == typed


@pytest.mark.parametrize(
    ("earlier", "joint", "parts"),
    [
        ("Send it too.", "Send it to Margaret before noon.", ("Margaret before noon.", True)),
        ("If it rains.", "If it rains, we stay at home.", ("we stay at home.", True)),
        ("It rains.", "It rains. We stay at home.", ("We stay at home.", False)),
        ("It rains.", "It rains.", None),
        ("Call the bank.", "We stay at home.", None),
    ],
)
def test_a_transcript_of_both_parts_tells_whether_the_sentence_goes_on(earlier, joint, parts):
    assert split(joint, earlier) == parts


@pytest.mark.parametrize(
    ("transcript", "spelled"),
    [
        ("zoe has an Iphone.", "Zoë has an iPhone."),
        ("Ask obrien in new york about node JS.", "Ask O'Brien in New York about Node.js."),
        ("I will mark the date for margaret.", "I will mark the date for Margaret."),
    ],
)
def test_the_users_own_words_keep_their_spelling(transcript, spelled):
    names = ["Zoë", "iPhone", "O'Brien", "New York", "Node.js", "Will", "Mark", "Margaret"]
    assert spelled_as_listed(transcript, names, Pronouncer().is_everyday) == spelled
    assert as_prose("iPhone is it.", field_of(""), names) == "iPhone is it."


@pytest.mark.parametrize(
    ("transcript", "kept"),
    [("one\ntwo\r\tthree\x1b", "one two three"), ("[BLANK_AUDIO]", ""), (" (keys clacking) ", ""), ("♪ ...", "")],
)
def test_no_key_and_no_remark_of_the_engine_gets_through(transcript, kept):
    assert cleaned(transcript) == kept


def test_the_forms_for_code():
    forms = [in_form("User's first-name.", form) for form in ("snake", "camel", "kebab", "capitals")]
    assert forms == ["users_first_name", "usersFirstName", "users-first-name", "USERS FIRST NAME"]


@pytest.mark.parametrize(
    ("pattern", "transcript", "words"),
    [
        ("say *", "Say, call Sam.", "call Sam."),
        ("say *", 'Say "call Sam".', "call Sam."),
        ("say *", "Stay calm.", None),
        ("say *", "They say so.", None),
        ("say *", "Say.", None),
        ("kebab case *", "Kebob-case, user name", "user name"),
        ("look * up", "Look red pandas up.", "red pandas"),
        ("*", "Say what?", "Say what?"),
    ],
)
def test_the_engine_must_hear_the_patterns_own_words_too(pattern, transcript, words):
    parts = tuple(Part(word, (ANY_SPEECH,) if word == "*" else ()) for word in pattern.split())
    assert dictated_part(transcript, Match(Phrase("", ()), parts)) == words


@pytest.mark.parametrize(
    ("pattern", "transcript", "words"),
    [
        ("insert * before $bilhah", "Insert the kitchen before Bill Hurd.", "the kitchen"),
        ("replace $thornton with *", "Replace Saul and Tom with tomorrow.", "tomorrow."),
        ("replace $thornton with *", "Replace Saul with Tom with tomorrow.", None),
    ],
)
def test_a_name_that_the_engine_misspells_does_not_lose_the_new_words(pattern, transcript, words):
    parts = tuple(
        Part(word.lstrip("$"), (ANY_SPEECH,) if word == "*" else (), "text" if word[0] == "$" else "")
        for word in pattern.split()
    )
    assert dictated_part(transcript, Match(Phrase("", ()), parts)) == words
