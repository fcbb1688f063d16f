from itertools import product

from engine.readings.letter_to_sound import LetterToSound
from engine.training.letter_to_sound import train_letter_to_sound


def test_a_model_learns_silent_letters_and_letters_of_two_phones(tmp_path):
    onsets = {"b": "B", "m": "M", "t": "T", "l": "L", "sh": "SH", "p": "P"}
    rhymes = {"at": "AE T", "ax": "AE K S", "ate": "EY T", "it": "IH T", "ix": "IH K S", "ak": "AE K", "is": "IH S"}
    words = {
        f"{first}o{second}{rhyme}": [tuple(f"{onsets[first]} OW {onsets[second]} {rhymes[rhyme]}".split())]
        for first, second, rhyme in product(onsets, onsets, rhymes)
    }
    held_out = {word: words.pop(word) for word in ("shobax", "momate", "toshit")}
    train_letter_to_sound(words).save(tmp_path / "model.npz")
    model = LetterToSound.load(tmp_path / "model.npz")
    assert {word: [model.guess(word)[0]] for word in held_out} == held_out
