import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.dictionary.syntax import limits
from engine.dictionary.syntax.parser import load_dictionary, parse_dictionary
from engine.dictionary.syntax.text import read_text
from engine.errors import DemivoxError
from engine.readings.pronouncer import Pronouncer

PRONOUNCER = Pronouncer()
CLEAN = """# Browser
@window firefox, chromium
@chain

new tab = {ctrl+t}
sign off = Best regards,{enter}Zoë
kubectl [cube control] = kubectl
equals = =
<pop> = {click}
"""


def parse(text):
    return parse_dictionary(text, "test", pronouncer=PRONOUNCER)


def meaning(dictionary):
    entries = [(entry.phrase, entry.actions) for entry in dictionary.entries]
    return entries, dictionary.problems, dictionary.windows


def test_a_dictionary():
    dictionary = parse(CLEAN)
    assert [entry.phrase.text for entry in dictionary.entries] == ["new tab", "sign off", "kubectl", "equals", "<pop>"]
    assert [entry.line for entry in dictionary.entries] == [5, 6, 7, 8, 9]
    assert all(entry.phrase.chains for entry in dictionary.entries)
    assert (dictionary.windows, dictionary.problems) == (("firefox", "chromium"), ())


def test_a_count_follows_another_phrase():
    entries = parse("go down = {down}\nfive times = {times 5}").entries
    assert [entry.phrase.follows for entry in entries] == [False, True]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman"])
def test_any_encoding_gives_the_same(tmp_path, encoding):
    (tmp_path / "d.txt").write_bytes(CLEAN.encode(encoding))
    assert meaning(load_dictionary(tmp_path / "d.txt")) == meaning(parse(CLEAN))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("保存 [ほぞん] = {ctrl+s}", "shift_jis"),
        ("ｺﾋﾟｰ = {ctrl+c}", "shift_jis"),
        ("ほぞん = x", "euc_jp"),
        ("hello = Привет", "cp1251"),
        ("city = Łódź, dziękuję", "cp1250"),
        ("accent = é", "cp1252"),
        ("price = “5 €” – l’été, Größe, ação", "cp1252"),
        ("coffee = café für", "cp850"),
    ],
)
def test_code_pages_are_told_apart(tmp_path, text, encoding):
    (tmp_path / "d.txt").write_bytes(text.encode(encoding))
    assert read_text(tmp_path / "d.txt") == text


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", " \t\n  "),
        ("\n", "\n\ufeff"),
        (" ", "\xa0"),
        (" = ", "\t"),
        (" = ", "\t\t= "),
        (" = ", "="),
        ("new tab", "new   tab"),
        ("ë", "e\u0308"),
        (" = Best regards,{enter}Zoë", '\t"Best regards,{enter}Zoë"\t'),
        (" [cube control] = ", "\tcube control\t"),
        ("# Browser", "Phrase\tReading\tOutput"),
        ("@window firefox, chromium", '"@window firefox, chromium"\t\t'),
    ],
)
def test_untidy_files_give_the_same(old, new):
    assert meaning(parse(CLEAN.replace(old, new))) == meaning(parse(CLEAN))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("close tab {ctrl+w}", 'no "="'),
        ("= x", "no phrase"),
        ("close tab =", "nothing to type"),
        ("close [tab = x", "brackets"),
        ("{ctrl+w} = close tab", "keys go after"),
        ("close tab\t{ctrl+w}\ta note", "the columns are"),
        ("NEW TAB = x", "already on line 1"),
        ("@chian", 'did you mean "@chain"'),
        ("@window", "needs a window"),
    ],
)
def test_a_bad_line_is_reported_and_the_others_work(line, cause):
    dictionary = parse(f"new tab = a\n{line}\npage up = b")
    (problem,) = dictionary.problems
    assert str(problem).startswith("test:2: ") and cause in problem.message
    assert [entry.output for entry in dictionary.entries] == ["a", "b"]


def test_one_stray_byte_spoils_only_its_line(tmp_path):
    (tmp_path / "d.txt").write_bytes("one = é\ntwo = ü\n".encode() + b"three = \xe9\n")
    dictionary = load_dictionary(tmp_path / "d.txt")
    assert [entry.output for entry in dictionary.entries] == ["é", "ü"]
    assert [problem.line for problem in dictionary.problems] == [3]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (bytes(range(256)) * 4, "not a plain text file"),
        (b"{\\rtf1 new tab = x}", "not a plain text file"),
        (b"#" * (limits.FILE_BYTES + 1), "larger than"),
        (b"a = b\n" * (limits.PHRASES + 1), "at most 10,000 phrases"),
    ],
    ids=["binary", "rich text", "large", "many"],
)
def test_an_unusable_file_is_refused(tmp_path, content, cause):
    (tmp_path / "d.txt").write_bytes(content)
    with pytest.raises(DemivoxError, match=cause):
        load_dictionary(tmp_path / "d.txt")


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.lists(st.sampled_from([*'{}[]<>=+*|"\t #@a5', "hold", "grid", "mac:", "window", "wait"])).map("".join))
def test_any_line_is_one_entry_one_problem_or_nothing(line):
    dictionary = parse(f"{line}\nlast one = x")
    assert dictionary.entries[-1].phrase.text == "last one"
    assert len(dictionary.entries) + len(dictionary.problems) <= 2
