"""What demivox and the engine's process send each other: a line of JSON, and then any arrays that it announces."""

import json
import math
from collections.abc import Sequence
from typing import IO, Any, NamedTuple

import numpy as np


class Hints(NamedTuple):
    """What the engine is told beside the speech."""

    before: str = ""  # the text before the caret
    beginning: str = ""  # the words that the speech is known to begin with; only the rest comes back
    is_rough: bool = False  # the text is only to be shown, and speed counts


def send(stream: IO[bytes], facts: dict[str, Any], arrays: Sequence[np.ndarray] = ()) -> None:
    line = json.dumps(facts | {"shapes": [array.shape for array in arrays]})
    stream.write(b"".join([f"{line}\n".encode(), *(array.astype(np.float32).tobytes() for array in arrays)]))
    stream.flush()


def receive(stream: IO[bytes]) -> tuple[dict[str, Any], list[np.ndarray]]:
    """Raises ValueError if the other side has ended."""
    facts = json.loads(stream.readline())
    shapes = facts.pop("shapes")
    return facts, [np.frombuffer(stream.read(4 * math.prod(shape)), np.float32).reshape(shape) for shape in shapes]
