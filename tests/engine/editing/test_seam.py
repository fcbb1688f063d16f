"""A text, an edit and the text after; and thousands of edits of real prose and code."""

import inspect
import random
import re
import textwrap
from dataclasses import replace
from pydoc_data.topics import topics

import pytest

from engine.actions.kinds import Edit, That, Units, Words
from engine.editing.change import Change
from engine.editing.changes import change_for, dictated, word_by_word
from engine.editing.field import FieldKind, Span
from engine.editing.seam import tidy
from engine.editing.sentences import sentence_spans
from engine.editing.targets import find
from tests.engine.editing.marked import field_of, marked

LETTER = """Dear Mrs. Okafor,
Thanks for your letter of Monday, which reached us yesterday. We met Dr. Brown in the hall, and he showed us the roof.
The gutters are blocked (mostly with leaves), so the rain runs down the wall. Bring gloves, hammers, and rope.
If the weather holds, we will start on Friday. Can you ask Margaret about the keys? She lives in London now.
Last year the council promised new windows, but nothing came of it. I think we should write again; they may listen.
Yours sincerely,
Jo"""
PROSE = [line for line in (" ".join(each.split()) for each in topics["objects"].split("\n\n")) if len(line) > 100]
WORD = re.compile(r"\w+(?:['’-]\w+)*")


def after(before, edit, **facts):
    field = replace(field_of(before), **facts)
    return change_for(edit, field, find(edit.target, field)[0]).made_in(field).text


def said(before, transcript, kind=FieldKind.PROSE):
    field = field_of(before, kind)
    return marked(dictated(transcript, field, (), is_english=True).made_in(field))


@pytest.mark.parametrize(
    ("before", "text"),
    [
        ("Bring gloves, [hammers], and rope.", "Bring gloves, and rope."),
        ("Bring [gloves], hammers, and rope.", "Bring hammers, and rope."),
        ("Bring gloves, [hammers].", "Bring gloves."),
        ("The man, [however], left.", "The man left."),
        ("When it rains [hard], we stay and read.", "When it rains, we stay and read."),
        ("[Yesterday] we painted the fence.", "We painted the fence."),
        ("It rained. [However], we left.", "It rained. We left."),
        ("[Yesterday] iPhones sold.", "iPhones sold."),
        ("In November. [Nobody counted them yesterday]. Go.", "In November. Go."),
        ("In November. [Nobody counted them yesterday].", "In November."),
        ("One.\n[Two].\nThree.", "One.\nThree."),
        ("The room ([upstairs]) is free.", "The room is free."),
        ("The room ([upstairs], left) is free.", "The room (left) is free."),
        ("He said “[no]”.", "He said."),
        ("We go home [now.] Then we eat.", "We go home. Then we eat."),
        ("We go [home. Then we] slowly.", "We go slowly."),
        ("We go [home. Then] Sam eats.", "We go Sam eats."),
        ("A [well]-known fact.", "A known fact."),
        ("Bring fruit, e.g. [apples and] pears.", "Bring fruit, e.g. pears."),
        ("one [two ]three", "one three"),
        ("- [Buy] milk\n- eggs", "- Milk\n- eggs"),
        ("Dear Sam, [hello]\nAll is well.", "Dear Sam,\nAll is well."),
    ],
)
def test_a_deletion_leaves_nothing_to_mend(before, text):
    assert after(before, Edit("delete", That())) == text


@pytest.mark.parametrize(
    ("before", "text"),
    [
        ("return [customer].address", "return .address"),
        ("[Foo] bar = f(a, b)", "bar = f(a, b)"),
        ("f([a])", "f()"),
        ("if a:\n    [b = 1]\n    c = 2", "if a:\n    c = 2"),
    ],
)
def test_code_keeps_its_signs_and_capitals(before, text):
    assert after(before, Edit("delete", That()), is_code=True) == text


@pytest.mark.parametrize(
    ("before", "transcript", "text"),
    [
        (
            "Tomorrow we are flying to|",
            "London with the children.",
            "Tomorrow we are flying to London with the children.|",
        ),
        ("We fly to|", "New York in May.", "We fly to New York in May.|"),
        ("We asked Bill and then|", "Bill asked us back.", "We asked Bill and then Bill asked us back.|"),
        ("We paid the|", "Bill for the roof.", "We paid the bill for the roof.|"),
        ("We meet on [Monday] at noon.", "Another day.", "We meet on another day| at noon."),
        ("PLEASE CLOSE THE [GARDEN] GATE", "Kitchen.", "PLEASE CLOSE THE KITCHEN| GATE"),
        ("We wrote to [NASA] today.", "Them.", "We wrote to them| today."),
        ("Annual [Garden] Report", "Kitchen.", "Annual Kitchen| Report"),
        ("Bring some fruit, e.g.|", "Apples and oranges.", "Bring some fruit, e.g. apples and oranges.|"),
        ("Ask Dr.|", "Okafor about it.", "Ask Dr. Okafor about it.|"),
        ("We met at 3 p.m.|", "Then we all left.", "We met at 3 p.m. Then we all left.|"),
        ("The room (|) is free.", "On the second floor.", "The room (on the second floor|) is free."),
        ("We met |Sam there.", "My old friend.", "We met my old friend |Sam there."),
        ("|We painted the fence.", "Yesterday.", "Yesterday |we painted the fence."),
        ("|We stay home.", "If it rains comma", "If it rains, |we stay home."),
        ("|We stay home.", "It rains all day.", "It rains all day. |We stay home."),
        ("It rained| we left.", "All day full stop", "It rained all day.| We left."),
        ("It was 2027.|", "Comma, or later on.", "It was 2027, or later on.|"),
        ("We met at [noon].", "Three PM.", "We met at 3 p.m.|"),
        ("Is it [ready].", "Done question mark", "Is it done?|"),
        ("The [roof] leaks.", "A gutter.", "A gutter| leaks."),
        ("We need [room] now.", "Help!", "We need help| now."),
        ("It rained. |We left.", "New paragraph.", "It rained.\n\n|We left."),
    ],
)
def test_dictated_words_suit_their_place(before, transcript, text):
    assert said(before, transcript) == text


@pytest.mark.parametrize("kind", [FieldKind.LINE, FieldKind.CELL])
def test_a_label_gets_no_full_stop(kind):
    assert said("|", "Cost of the new roof.", kind) == "Cost of the new roof|"


@pytest.mark.parametrize(
    ("form", "before", "text"),
    [
        ("snake", "itemCount = oldCount + 1", "item_count = old_count + 1"),
        ("snake", "first name\nlast name", "first_name\nlast_name"),
        ("snake", "loadHTMLPage", "load_html_page"),
        ("snake", "parseUtf8String", "parse_utf8_string"),
        ("snake", "return self._allURLs(xPos, 0x1F)", "return self._all_urls(x_pos, 0x1F)"),
        ("camel", "total_price - tax-rate, __init__", "totalPrice - taxRate, __init__"),
        ("constant", "Max size.", "MAX_SIZE."),
    ],
)
def test_a_formatter_changes_each_identifier_and_keeps_what_lies_between(form, before, text):
    assert after(f"[{before}]", Edit("format", That(), form)) == text


def test_a_change_of_case_types_a_link_s_letters_inside_it():
    field = replace(field_of("See our site, now."), links=(Span(4, 12),))
    change = word_by_word(Change(Span(0, 18), field.text.upper()), field)
    assert change.made_in(field).text == "SEE OUR SITE, NOW."
    assert [step.span for step in change.later if step.text in ("OUR", "SITE")] == [Span(5, 5), Span(9, 9)]


def test_a_sentence_does_not_end_at_an_abbreviation():
    before = "It rained. We met Dr. Brown at 3.30 p.m. in the ha|ll. Then we left."
    assert after(before, Edit("delete", Units("this", "sentence"))) == "It rained. Then we left."


@pytest.mark.parametrize("written", ["4500", "4,500", "forty-five hundred"])
@pytest.mark.parametrize("named", ["4500", "4,500", "forty five hundred", "four thousand five hundred"])
def test_a_number_is_found_however_it_is_written(written, named):
    assert after(f"We paid {written} pounds.", Edit("delete", Words(f"{named} pounds"))) == "We paid."


def stretches(text, count, seed):
    """Runs of whole words inside one sentence."""
    chance = random.Random(seed)
    sentences = [words for span in sentence_spans(text) if (words := list(WORD.finditer(text, *span)))]
    for _ in range(count):
        words = chance.choice(sentences)
        first = chance.randrange(len(words))
        yield Span(words[first].start(), words[min(first + chance.randrange(5), len(words) - 1)].end())


def faults(text):
    return len(re.findall(r"  | [,;:!?)]| \.(?!\w)|[,;][,;.]|\.\.|\(\)|\( |^ | $|^[,.;]|\n\n", text, re.MULTILINE))


def letters(text):
    return re.sub(r"\W", "", text).lower()


@pytest.mark.parametrize("text", [LETTER, *PROSE], ids=range(1 + len(PROSE)))
def test_a_deletion_takes_only_its_words_and_leaves_no_stray_sign(text):
    field = replace(field_of(""), text=text)
    for span in stretches(text, 250, seed=1):
        new = tidy(field.selecting(span), span, "").made_in(field).text
        assert letters(new) == letters(text[: span.start] + text[span.end :])
        if not set('()"“”*') & set(field.text_of(span)):
            assert faults(new) <= faults(text), text[max(span.start - 20, 0) : span.end + 20]


def as_the_engine_writes(words):
    return f"{words[0].upper()}{words[1:]}."


def test_words_that_are_dictated_over_themselves_change_nothing():
    field = replace(field_of(""), text=LETTER)
    for span in stretches(LETTER, 1000, seed=2):
        if field.text_of(span).split()[0] != "Brown":  # also a word, with nothing to show that it is a name
            change = dictated(as_the_engine_writes(field.text_of(span)), field.selecting(span), (), is_english=True)
            assert change.made_in(field).text == LETTER, field.text_of(span)


def test_a_clause_that_is_deleted_and_dictated_again_gives_the_original():
    """With no memory of the deletion, so only where it took no sign along."""
    field, tried = replace(field_of(""), text=LETTER), 0
    for span in stretches(LETTER, 1000, seed=3):
        words, gap = field.text_of(span), tidy(field.selecting(span), span, "")
        is_whole_start = re.search(r"(\A|[.?]\s|\n)\Z", LETTER[: span.start]) and len(words.split()) > 2
        is_at_line_end = LETTER[span.end : span.end + 1] in ("", "\n")
        if (
            field.text_of(gap.span).strip(" ") == words
            and "Brown" not in words
            and not is_whole_start
            and not is_at_line_end
        ):
            shorter, tried = gap.made_in(field), tried + 1
            again = dictated(as_the_engine_writes(words), shorter, (), is_english=True).made_in(shorter)
            assert again.text == LETTER, words
    assert tried > 600


def test_edits_of_code_touch_nothing_but_their_words_and_one_space():
    code = inspect.getsource(textwrap.TextWrapper)
    field, chance = replace(field_of(""), text=code, is_code=True), random.Random(4)
    for word in chance.sample(list(WORD.finditer(code)), 500):
        span = Span(*word.span())
        new = tidy(field.selecting(span), span, "").made_in(field).text
        assert "".join(new.split()) == "".join((code[: span.start] + code[span.end :]).split())
        assert len(new) >= len(code) - span.length - 1 or new.count("\n") < code.count("\n")
