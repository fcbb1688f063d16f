"""Trains from a flat start on a corpus of the test recordings, which is just enough to learn them."""

import numpy as np
import pytest

from app.audio.files import read_audio
from app.cli import main
from engine.errors import DemivoxError
from engine.recognizer import Recognizer
from engine.training.data.corpus import load_corpus
from engine.training.phone_words import build_phone_words
from engine.units.demisyllables import state_names
from engine.units.tying import Tying
from tests.engine.speech import COMMANDS, FOLDER, heard, in_a_room, phrases, said


def table(folder, rows, encoding="utf-8"):
    path = folder / "train.tsv"
    path.write_text("\r\n".join("\t".join(row) for row in rows), encoding=encoding, newline="")
    return path


def recording(text):
    return str(FOLDER / f"{text.replace(' ', '-')}.flac")


def test_models_trained_on_a_corpus_of_ones_own_recognise_it(tmp_path, capsys):
    corpus = table(
        tmp_path, [("Audio", "Text"), *[(recording(text), text.title()) for text in COMMANDS] * 12], "utf-16"
    )
    command = ["train", str(corpus), "--output", str(tmp_path / "models"), "--work", str(tmp_path / "work")]
    assert main([*command, "--stages", "gaussians", "confidence"]) == 0
    for scorer in ("tree", "flat"):
        recognizer = Recognizer(phrases(*COMMANDS), scorer, models=tmp_path / "models")
        best = [heard(recognizer, in_a_room(said(text)))[0].recognitions[0].phrase for text in COMMANDS]
        assert sum(a == b for a, b in zip(best, COMMANDS, strict=True)) >= len(COMMANDS) - 1
    assert main([*command, "--stages", "gaussians"]) == 0
    assert "gaussians: already done" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ((recording("five"), "five", "x"), "train.tsv:3: start and end must be numbers"),
        ((recording("five"), "five", "99"), "train.tsv:3: start and end select less"),
        ((recording("five"), ""), "train.tsv:3: the row has no audio file or no text"),
        (("nowhere.wav", "five"), "nowhere.wav: cannot be read"),
    ],
)
def test_a_bad_row_is_named(tmp_path, row, message):
    with pytest.raises(DemivoxError, match=message):
        load_corpus(
            table(tmp_path, [("audio", "text", "start"), (recording("five"), "five"), row]), tmp_path, read_audio
        )


def test_whole_speakers_are_held_out(tmp_path):
    rows = [(recording("five"), "five", f"speaker {number % 60}") for number in range(180)]
    recordings = load_corpus(table(tmp_path, [("audio", "text", "speaker"), *rows]), tmp_path, read_audio).recordings
    held, trained = ({r.speaker for r in recordings if r.held_out == side} for side in (True, False))
    assert held
    assert held.isdisjoint(trained)


def test_phone_words_survive_storage_and_spell_what_the_lexicon_lacks(tmp_path):
    tying, built = Tying.monophones(), build_phone_words([], {"tab": (("T", "AE", "B"),)}, Tying.monophones())
    built.save(tmp_path)
    (bat,) = phrases("bat")[0].words[0]
    scores = np.full((18, tying.count), -20, np.float32)
    scores[np.arange(18), np.repeat(tying.states[list(state_names(bat))], 3)] = 0
    assert bat in type(built).load(tmp_path).strings(scores, tying)
