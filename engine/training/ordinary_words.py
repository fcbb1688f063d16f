"""Makes the list by which dictation tells names from ordinary words: `python -m engine.training.ordinary_words`.

It reads SCOWL, from Debian's package `scowl` or the folder that is given. A file's number says how rare its words are.
"""

import gzip
import sys
from collections.abc import Iterable
from pathlib import Path

from engine.dictation.capitals import WORDS_FILE

_LOWER_CASE = "english-words", "american-words", "british-words", "english-contractions"
_CAPITALIZED = "english-upper", "english-proper-names"
_COMMON, _KNOWN = 20, 50
_MOSTLY_NAMES = {"bible", "catholic", "french", "god", "march", "roman"}
_SELDOM_NAMES = {"A", "As", "Best", "Good", "He", "Love", "Tell"}  # and they often stand before one


def word_list(folder: Path) -> list[str]:
    """Ordinary words in lower case. One that is as often a name, such as "bill", is there with a capital too."""

    def words(kinds: Iterable[str], rarest: int) -> set[str]:
        files = [path for kind in kinds for path in folder.glob(f"{kind}.*") if int(path.suffix[1:]) <= rarest]
        return {word for path in files for word in path.read_text("utf-8").split() if not word.endswith("'s")}

    names = words(_CAPITALIZED, _KNOWN) - _SELDOM_NAMES
    rather_names = {name.lower() for name in names} - words(_LOWER_CASE, _COMMON)  # Peter, China
    ordinary = {word for word in words(_LOWER_CASE, _KNOWN) if word.islower()} - rather_names - _MOSTLY_NAMES
    return sorted(ordinary | {name for name in names if name.lower() in ordinary})


if __name__ == "__main__":
    listed = word_list(Path(sys.argv[1] if len(sys.argv) > 1 else "/usr/share/dict/scowl"))
    WORDS_FILE.write_bytes(gzip.compress("\n".join(["", *listed, ""]).encode(), mtime=0))
