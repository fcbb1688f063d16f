"""The commands that work on recordings, with the shipped models."""

import json
import shutil
from dataclasses import replace

import numpy as np
import pytest
import soundfile

from app.audio.files import read_audio
from app.cli import main
from app.cli.take_list import read_take_list
from app.loop.learning.corrections import current_profile, learn_from
from app.store.profiles import load_profile, profile_folder
from engine.readings.pronouncer import Pronouncer
from tests.desktop.processes import SPEECH


@pytest.fixture
def demivox(capsys, tmp_path, monkeypatch):
    shutil.copytree(SPEECH, tmp_path, dirs_exist_ok=True)
    soundfile.write(tmp_path / "silent.wav", np.zeros(16000), 16000)
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status = main(arguments)
        out, err = capsys.readouterr()
        lines = [json.loads(line) for line in out.splitlines()] if "--json" in arguments else out.splitlines()
        return status, lines, [line for line in err.splitlines() if "compiling" not in line]

    return run


def test_recognize_prints_the_fixed_fields_and_each_file_starts_afresh(demivox, tmp_path):
    (tmp_path / "d.txt").write_text("back space = {ctrl+t}\nbad = {entr}\nclose tab = x")
    files = ("./back-space.flac", "page-up.flac", "./back-space.flac")
    status, (first, other, again), errors = demivox("recognize", *files, "--dictionary", "d.txt", "--json")
    assert list(first) == ["file", "start", "end", "phrase", "accepted", "confidence", "keys", "alternatives"]
    assert (first["file"], first["phrase"], first["accepted"], first["keys"]) == (
        files[0],
        "back space",
        True,
        "{ctrl+t}",
    )
    assert (status, again, other["accepted"]) == (0, first, False)
    assert len(errors) == 1 and "d.txt:2:" in errors[0]


def test_a_bad_file_gets_one_line_and_the_others_are_done(demivox, tmp_path):
    (tmp_path / "empty.wav").touch()
    status, rows, errors = demivox("recognize", "empty.wav", "README.md", "gone.wav", ".", "back-space.flac", "--json")
    assert (status, [row["phrase"] for row in rows]) == (1, ["back space"])
    assert [error.split(": ")[1] for error in errors] == ["empty.wav", "README.md", "gone.wav", "."]


def test_a_chain_prints_a_line_for_each_phrase(demivox):
    dictionaries = ("--dictionary", "keys", "--dictionary", "spelling")
    _, rows, _ = demivox("recognize", "charlie-whiskey-seven.flac", *dictionaries, "--json")
    assert [row["phrase"] for row in rows if row["accepted"]] == ["charlie", "whiskey", "seven"]


def test_a_dictionary_with_no_phrases_is_refused(demivox, tmp_path):
    (tmp_path / "d.txt").write_text("# nothing\n")
    status, rows, errors = demivox("recognize", "back-space.flac", "--dictionary", "d.txt")
    assert (status, rows) == (1, []) and "no phrases" in errors[0]


def test_spot_ends_with_counts(demivox):
    status, lines, _ = demivox("spot", "sentence.flac", "--phrase", "meeting", "--phrase", "kubectl [cube control]")
    assert (status, lines[-2:]) == (0, ["meeting: 1", "kubectl: 0"])


def test_phones_are_written_down(demivox):
    _, (row,), _ = demivox("phones", "new-tab.flac", "--json")
    assert list(row) == ["file", "start", "end", "phones"]
    assert len({"N", "UW", "T", "AE", "B"} & set(row["phones"].split())) >= 3


def test_enroll_leaves_bad_takes_out_and_adds_to_what_is_there(demivox, tmp_path):
    rows = ["audio\ttext", "back-space.flac\tback space", "silent.wav\tpage up", "gone.wav\tfive", "five.flac\t"]
    (tmp_path / "takes.tsv").write_text("\n".join(rows))
    for total in (1, 2):
        status, lines, errors = demivox("enroll", "--profile", "me", "--list", "takes.tsv")
        assert (status, lines[0]) == (0, f"1 of 4 takes were used. The profile now has {total}.")
        assert sorted(error.split(": ")[1] for error in errors) == ["takes.tsv:3", "takes.tsv:4", "takes.tsv:5"]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("audio\ttext\r\nfive.flac\tZoë\r\n\t\r\n", "utf-16"),
        ('My takes\n\nText;Note; Audio \n"Zoë";;"five.flac"\n', "cp1252"),
        ("audio,text\n.\\five.flac, Zoë\xa0\n", "utf-8-sig"),
    ],
)
def test_a_take_list_is_read_as_spreadsheets_save_it(tmp_path, text, encoding):
    (tmp_path / "five.flac").touch()
    (tmp_path / "takes.csv").write_bytes(text.encode(encoding))
    assert [(row.audio, row.text) for row in read_take_list(tmp_path / "takes.csv")] == [
        (tmp_path / "five.flac", "Zoë")
    ]


def test_a_sound_is_taught_used_listed_and_removed(demivox, tmp_path):
    takes = [f"abracadabra-{number}.flac" for number in (1, 2, 3)]
    status, _, errors = demivox("teach", "--profile", "me", "Magic", *takes, "silent.wav")
    assert status == 0 and "silent.wav: left out" in errors[0]
    (tmp_path / "d.txt").write_text("<magic> = {click}\nback space = x")
    files = ("abracadabra-4.flac", "back-space.flac", "page-up.flac")
    _, rows, _ = demivox("recognize", *files, "--dictionary", "d.txt", "--profile", "me", "--json")
    assert [row["phrase"] for row in rows if row["accepted"]] == ["<magic>", "back space"]
    assert demivox("teach", "--profile", "me", "--list")[1] == ["<magic>: 3 takes"]
    assert demivox("teach", "--profile", "me", "--remove", "magic")[0] == 0
    assert demivox("teach", "--profile", "me", "--play", "magic")[0] == 1


def test_confirmed_uses_of_words_and_sounds_go_into_the_profile():
    for text, recording in (("<magic>", "abracadabra-1"), ("<magic>", "abracadabra-2"), ("back space", "back-space")):
        learn_from("me", read_audio(SPEECH / f"{recording}.flac"), Pronouncer().phrase(text), ())
    profile, _ = load_profile("me")
    assert (len(profile.sounds["magic"]), [take.phrase.text for take in profile.takes]) == (2, ["back space"])


def test_a_profile_from_older_models_is_fitted_again_once():
    learn_from("me", read_audio(SPEECH / "abracadabra-1.flac"), Pronouncer().phrase("<magic>"), ())
    replace(load_profile("me")[0], fitted_to="older").save(profile_folder("me"))
    announced = []
    for _ in range(2):
        profile, message = current_profile("me", lambda: announced.append(True))
    assert (announced, message, list(profile.sounds)) == ([True], "", ["magic"])


def test_a_pattern_is_one_line_with_its_slots(demivox, tmp_path):
    (tmp_path / "d.txt").write_text(
        "@list way = up, down\n@list n = 1..20\n@list x = now\ngo {$way} ({$n} times)? {$x}? = {$way*$n}{$x};"
    )
    _, (line,), _ = demivox("recognize", "go-down-five-times.flac", "--dictionary", "d.txt", "--json")
    assert (line["phrase"], line["keys"], line["accepted"]) == ("go down five times", "{down*5};", True)
    assert line["slots"] == {"way": "down", "n": "5", "x": ""}
