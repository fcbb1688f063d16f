"""Has a synthetic British voice say a corpus's short words: `python -m engine.training.british_words CORPUS.tsv DIR`.

Hardly anybody in the corpus drops an R. `demivox train --also DIR/words.tsv` learns from these too.
"""

import re
import sys
import wave
from collections import Counter
from pathlib import Path

import numpy as np
from tqdm import tqdm

from engine.frontend import RATE
from engine.readings.lexicon import Lexicon
from engine.training.data.corpus import read_rows
from engine.training.data.piper import PiperVoice

_VOICE = "en/en_GB/cori/high/en_GB-cori-high.onnx"
_MOST_PHONES = 6
_WORDS_A_LIST = 6  # the voice garbles a word that it is to say alone
_SLOWNESS = 1.0, 1.35
_PAUSE = 2000  # samples


def chosen_words(corpus: Path, rng: np.random.Generator) -> list[str]:
    """One with several readings is left out, since the voice may pick another than the alignment."""
    counts = Counter(word for row in read_rows(corpus).values() for word in row["text"].lower().split())
    lexicon = Lexicon.load()
    plain = {word: lexicon.get(word) for word, count in counts.items() if count > 1 and re.fullmatch("[a-z]{2,}", word)}
    words = sorted(word for word, readings in plain.items() if len(readings) == 1 and len(readings[0]) <= _MOST_PHONES)
    rng.shuffle(words)
    return words


def main(corpus: Path, folder: Path) -> None:
    rng, voice = np.random.default_rng(0), PiperVoice(_VOICE)
    words = chosen_words(corpus, rng)
    lists = [words[first : first + _WORDS_A_LIST] for first in range(0, len(words), _WORDS_A_LIST)]
    folder.mkdir(parents=True, exist_ok=True)
    for listed in tqdm(lists, disable=None):
        samples = np.pad(voice.say(", ".join(listed), rng.uniform(*_SLOWNESS)), _PAUSE)
        with wave.open(str(folder / f"{listed[0]}.wav"), "wb") as file:
            file.setparams((1, 2, RATE, 0, "NONE", ""))
            file.writeframes((samples * 32767).astype("<i2").tobytes())
    rows = ["audio\tspeaker\tsex\ttext", *(f"{listed[0]}.wav\tcori\tF\t{' '.join(listed)}" for listed in lists), ""]
    (folder / "words.tsv").write_text("\n".join(rows), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
