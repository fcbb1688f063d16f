import json
from dataclasses import asdict, replace
from pathlib import Path

import pytest

from app.settings import Settings, load_settings, replace_settings, save_settings
from app.store.folders import settings_file
from engine.errors import DemivoxError

FIRST_RELEASE = Path(__file__).parents[2] / "fixtures/settings-1.json"  # never change it: every version must open it


def test_with_no_file_the_defaults_are_used_and_nothing_is_written(home):
    assert load_settings() == (Settings(), "")
    assert not list(home.iterdir())


def test_what_is_saved_comes_back():
    changed = replace(Settings(), microphone="Zoë", sensitivity=1)
    save_settings(microphone="Zoë")
    save_settings(sensitivity=1)
    assert load_settings() == (changed, "")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_first_release_s_file_opens_however_an_editor_saved_it(encoding):
    text = FIRST_RELEASE.read_text(encoding="utf-8")
    settings_file().write_text(text, encoding=encoding, newline="\r\n")
    settings, message = load_settings()
    assert message == ""
    assert json.loads(text).items() <= (asdict(settings) | {"version": 1}).items()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not valid JSON"),
        (b'{"version": 1,\n"pause": }', "line 2"),
        (b"[1]", "not a settings file"),
        (b"[" * 100_000, "not a settings file"),
        (b"\0\1\2\3\0\0\0\7" * 9, "not a plain text file"),
        (b'{"version": 99}', "newer demivox"),
    ],
    ids=["empty", "syntax", "list", "deep", "binary", "newer"],
)
def test_an_unreadable_file_is_left_alone_and_the_start_is_asleep(home, content, cause):
    settings_file().write_bytes(content)
    settings, message = load_settings()
    assert settings.start_asleep and cause in message and settings.wake_phrase in message
    with pytest.raises(DemivoxError, match=cause):
        save_settings(dictionary="spelling")
    assert [(path.name, path.read_bytes()) for path in home.glob("*.json*")] == [("settings.json", content)]
    assert replace_settings(Settings()).read_bytes() == content
    assert load_settings() == (Settings(), "")


def test_a_newer_file_still_names_the_microphone():
    settings_file().write_text('{"version": 2, "microphone": "headset", "pause": {"short": 1}}')
    assert load_settings()[0] == Settings(microphone="headset", start_asleep=True)


@pytest.mark.parametrize(("failures", "microphone"), [(1, "headset"), (3, "")])
def test_a_file_that_fails_to_read_for_a_while_loses_nothing(monkeypatch, failures, microphone):
    save_settings(microphone="headset")
    really_open, errors = Path.open, [PermissionError(13, "in use")] * failures

    def open_or_fail(path, *arguments):
        if errors:
            raise errors.pop()
        return really_open(path, *arguments)

    monkeypatch.setattr(Path, "open", open_or_fail)
    settings, message = load_settings()
    assert (settings.microphone, settings.start_asleep, "in use" in message) == (microphone, *[not microphone] * 2)
    save_settings(theme="dark")
    assert load_settings() == (Settings(microphone="headset", theme="dark"), "")


def test_a_change_keeps_what_this_version_does_not_understand():
    settings_file().write_text('{"version": 1, "microphone": 7, "later": [1]}')
    assert load_settings()[0].start_asleep
    save_settings(theme="dark")
    stored = json.loads(settings_file().read_text())
    assert (stored["microphone"], stored["later"], stored["start_asleep"]) == (7, [1], False)


@pytest.mark.parametrize("bad", ['"pause": 99', '"pause": NaN', '"pause": true', '"scorer": []', '"overlay": "yes"'])
def test_one_bad_value_costs_only_itself(bad):
    settings_file().write_text(f'{{"version": 1, "hotkey": "f9", {bad}}}')
    settings, message = load_settings()
    assert settings == replace(Settings(), hotkey="f9")
    assert f"{bad.partition(':')[0]} must be" in message
