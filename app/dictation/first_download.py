"""The first download ends with the best model that this computer runs in about a second a sentence."""

import time
from contextlib import closing

from app.audio.files import read_audio
from app.dictation import models
from app.dictation.download import Progress, download
from app.dictation.process import DictationProcess
from app.settings import Settings
from engine.storage import RESOURCES

# That `base` takes for a short sentence. `small` takes about 2.5 times as long, and `tiny` 0.4 times.
_SMALL_UNDER_SECONDS, _TINY_OVER_SECONDS = 0.4, 2.0
_TRIES = 3  # the first loads the model, and another may meet a busy moment


def download_best(progress: Progress) -> str:
    """Returns its name. `base` comes first in any case, since the second opinion needs it."""
    download(models.SECOND_OPINION_MODEL, progress)
    seconds = seconds_a_sentence(models.SECOND_OPINION_MODEL)
    best = "base"
    if seconds < _SMALL_UNDER_SECONDS:
        best = "small"
    elif seconds > _TINY_OVER_SECONDS:
        best = "tiny"
    download(best, progress)
    return best


def seconds_a_sentence(model: str) -> float:
    samples, times = read_audio(RESOURCES / "trial" / "delete-warehouse.flac"), []
    with closing(DictationProcess()) as engine:
        for _ in range(_TRIES):
            began = time.monotonic()
            engine.transcribe(samples, Settings(dictation_model=model))
            times.append(time.monotonic() - began)
    return min(times)
