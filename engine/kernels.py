"""Takes each compiled kernel through its work once, so that numba has it in its cache."""

from collections.abc import Callable, Mapping

import numpy as np

from engine.frontend.warm_up import warm_up_sound
from engine.storage import RESOURCES
from engine.vocabulary import Phrase


def _front_end() -> None:
    from engine.frontend.takes import loudest_segment
    from engine.scorer.scorers import load_neural_scorer

    segment = loudest_segment(warm_up_sound())
    assert segment
    load_neural_scorer(RESOURCES).scores(segment.power, segment.noise)


def _search() -> None:
    from engine.scorer.gaussian_model import GaussianModel
    from engine.search.phone_loop import phone_loop
    from engine.search.phrases import PhraseSearch
    from engine.units.demisyllables import MONOPHONES

    tying = GaussianModel.load(RESOURCES, "tree").tying
    scores = np.zeros((40, tying.count + MONOPHONES), np.float32)
    PhraseSearch(_phrases(), tying).candidates(scores)
    phone_loop(scores)


def _echo() -> None:
    from engine.frontend.echo.canceller import warm_up_canceller

    warm_up_canceller()


def _rest() -> None:
    from engine.confusion import confusable_pairs
    from engine.recognizer import Recognizer
    from engine.spotter import Spotter
    from engine.transcriber import Transcriber

    Recognizer(_phrases(), "tree").warm_up()
    Spotter(_phrases()).warm_up()
    transcriber = Transcriber()
    transcriber.feed(warm_up_sound())
    transcriber.finish()
    confusable_pairs(_phrases())


def _phrases() -> list[Phrase]:
    return [Phrase("up", ((("AH", "P"),),), chains=True), Phrase("tab", ((("T", "AE", "B"),),), chains=True)]


# The first three share no kernel, so they can be compiled side by side.
GROUPS: Mapping[str, Callable[[], None]] = {"front-end": _front_end, "search": _search, "echo": _echo, "rest": _rest}


def is_compiled(*, with_echo: bool = False) -> bool:
    """Whether numba's cache has the kernels for listening, as this version has them."""
    from numba.core.caching import FunctionCache

    from engine.frontend.activity import follow
    from engine.frontend.echo.frames import corrections
    from engine.search.viterbi import _search

    kernels = (follow, _search, corrections) if with_echo else (follow, _search)
    return all(FunctionCache(kernel.py_func)._cache_file._load_index() for kernel in kernels)
