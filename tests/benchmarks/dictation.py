"""How long a sentence takes to become text. Run `python -m tests.benchmarks.dictation SETS [--model M]`.

Sentences of `talk` that last about 3 s are played to `demivox listen` in dictation mode, on a virtual desktop. The time
runs from the end of the speech to the first key in another program. The model must have been fetched.
"""

import argparse
import os
import time
from contextlib import closing
from pathlib import Path
from statistics import median

import numpy as np
import soundfile

from app.dictation import models
from app.settings import Settings, save_settings
from engine.frontend import RATE
from tests.benchmarks.sets import clips
from tests.desktop.session import VirtualDesktop

SENTENCES = 16


def without_its_end(clip):
    """Up to the last sound within 25 dB of the loudest."""
    power = np.square(clip[: len(clip) // 220 * 220]).reshape(-1, 220).mean(axis=1)
    return clip[: (np.flatnonzero(power > power.max() / 300)[-1] + 1) * 220]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", type=Path)
    parser.add_argument("--model", default=Settings.dictation_model)
    options = parser.parse_args()
    model, trimmed = models.require(options.model), (without_its_end(clip) for _, clip in clips(options.sets / "talk"))
    sentences = [clip for clip in trimmed if 3.4 < len(clip) / RATE < 4.4][:SENTENCES]  # with the pause before them
    with closing(VirtualDesktop()) as desktop:
        os.environ["DEMIVOX_HOME"] = str(desktop.folder / "home")
        save_settings(dictation_model=str(model))
        editor, delays = desktop.editor(), []
        desktop.listen("--dictionary", "dictation")
        time.sleep(5)  # the engine loads
        for sentence in sentences:
            soundfile.write(desktop.folder / "sentence.wav", sentence, RATE)
            desktop.speak(desktop.folder / "sentence.wav")
            ended = time.time()
            time.sleep(5)
            delays += [at - ended for at in editor.reports("at") if at > ended][:1]
    print(f"{len(delays)} of {len(sentences)} sentences: median {median(delays):.2f} s, slowest {max(delays):.2f} s")


if __name__ == "__main__":
    main()
