import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.dictionary.syntax import limits
from engine.dictionary.syntax.parser import load_dictionary, parse_dictionary
from engine.dictionary.syntax.text import read_text
from engine.errors import DemivoxError
from engine.readings.pronouncer import Pronouncer
from engine.storage import DICTIONARIES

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


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32", "cp1252"])
def test_any_encoding_gives_the_same(tmp_path, encoding):
    (tmp_path / "d.txt").write_bytes(CLEAN.encode(encoding))
    assert meaning(load_dictionary(tmp_path / "d.txt")) == meaning(parse(CLEAN))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("保存 [ほぞん] = {ctrl+s}", "cp932"),
        ("ｺﾋﾟｰ = {ctrl+c}", "cp932"),
        ("hello = Привет", "cp1251"),
        ("city = Łódź, dziękuję", "cp1250"),
        ("pound = £", "cp1252"),
        ("price = “5 €” – l’été, Größe, ação", "cp1252"),
    ],
)
@pytest.mark.parametrize("system", ["Windows", "Linux"])
def test_a_file_in_the_user_s_own_code_page_is_read(tmp_path, monkeypatch, system, text, encoding):
    language = {"cp932": "ja_JP", "cp1251": "ru_RU", "cp1250": "pl_PL", "cp1252": "en_GB"}[encoding]
    (tmp_path / "d.txt").write_bytes(text.encode(encoding))
    with monkeypatch.context() as patch:
        patch.setattr("locale.getencoding", lambda: encoding if system == "Windows" else "UTF-8")
        patch.setattr("locale.setlocale", lambda category: "C" if system == "Windows" else f"{language}.UTF-8")
        assert read_text(tmp_path / "d.txt") == text


def test_a_japanese_dictionary_in_shift_jis_is_read_on_an_english_system(tmp_path):
    text = (DICTIONARIES / "japanese.txt").read_text(encoding="utf-8")
    (tmp_path / "d.txt").write_bytes(text.encode("cp932"))
    assert read_text(tmp_path / "d.txt") == text


@pytest.mark.parametrize("text", ["", "Søren Åberg", "С уважением, Иван", "✓ → ★ ™ ≠ ≤", "a\u200bb", "😀"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig"])
def test_utf_8_is_never_taken_for_a_code_page(tmp_path, caplog, encoding, text):
    (tmp_path / "d.txt").write_bytes(text.encode(encoding))
    assert (read_text(tmp_path / "d.txt"), caplog.text) == (text, "")


@pytest.mark.parametrize(
    ("damaged", "line", "lost"),
    [
        (CLEAN.replace("{ctrl+t}", "{ctrl+\0\0\0w}"), 5, ["new tab"]),
        (CLEAN.replace("Best", "Be\0t"), 6, ["sign off"]),
        (CLEAN.replace("Browser", "Bro" + "\0" * 512), 1, []),
        (CLEAN + "\0" * 4096, 10, []),
    ],
    ids=["spliced", "one", "comment", "end"],
)
def test_nul_bytes_cost_only_their_line_and_are_reported(tmp_path, damaged, line, lost):
    (tmp_path / "d.txt").write_bytes(damaged.encode())
    dictionary = load_dictionary(tmp_path / "d.txt")
    assert [(each.line, "NUL bytes" in each.message) for each in dictionary.problems] == [(line, True)]
    assert [each.key for each in dictionary.entries] == [
        each.key for each in parse(CLEAN).entries if each.key not in lost
    ]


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


def test_a_file_that_is_not_unicode_says_which_code_page_was_assumed(tmp_path):
    (tmp_path / "d.txt").write_bytes("one = é\n".encode() + b"two = \xe9\n")
    assert "read as Windows-1252" in load_dictionary(tmp_path / "d.txt").code_page_warning


@pytest.mark.parametrize(
    ("filler", "count", "cause"), [("a = b\n", 9_999, "10,000 phrases"), ("\n", 49_998, "50,000 lines")]
)
def test_what_is_within_the_limits_works_and_the_rest_is_reported(filler, count, cause):
    dictionary = parse("@always\nfirst = 1\n" + filler * count + "last = 2\nlater = 3\n")
    assert dictionary.always and {"first", "last", "later"} & {entry.key for entry in dictionary.entries} == {"first"}
    assert [(each.line, cause in each.message) for each in dictionary.problems] == [(count + 3, True)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (bytes(range(256)) * 4, "not a plain text file"),
        (b"{\\rtf1 new tab = x}", "not a plain text file"),
        (b"#" * (limits.FILE_BYTES + 1), "larger than"),
    ],
    ids=["binary", "rich text", "large"],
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
