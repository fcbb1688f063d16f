"""Which models there are, and where. It imports nothing of the engine."""

import json
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from app.store.folders import dictation_folder
from engine.dictionary.syntax.text import read_text
from engine.errors import DemivoxError

VERSION, MARK = 1, "demivox.json"
PACKAGES = ("ctranslate2", "safetensors", "requests")
SECOND_OPINION_MODEL = "base"
LICENCE = "Apache 2.0"
NO_EXTRA = 'Dictation is not installed. Run: pip install "demivox[dictation]"'
NO_MODEL = "Dictation needs its model. Say “dictation settings”, or run: demivox dictate --download"
LANGUAGES = {
    **{"en": "English", "ja": "Japanese", "zh": "Chinese", "nl": "Dutch", "fr": "French", "de": "German"},
    **{"it": "Italian", "ko": "Korean", "pl": "Polish", "pt": "Portuguese", "ru": "Russian", "es": "Spanish"},
    **{"sv": "Swedish", "tr": "Turkish", "uk": "Ukrainian"},
}


class Offer(NamedTuple):
    download: int  # megabytes
    kept: int  # megabytes
    remark: str


OFFERS = {
    "tiny": Offer(154, 42, "the quickest"),
    "base": Offer(293, 79, "recommended"),
    "small": Offer(970, 251, "the most accurate, and slow"),
}


def is_first_download(model: str) -> bool:
    """Whether the setting is still its default, and no model is here."""
    return model == "base" and not any(map(is_there, OFFERS))


def describe(name: str, *, picks_best: bool = False) -> str:
    offer = OFFERS[name]
    sizes = f"{offer.download} MB to fetch, {offer.kept} MB kept"
    about = f"openai/whisper-{name} from Hugging Face: {sizes}. {LICENCE} licence."
    if picks_best:
        small, tiny = OFFERS["small"].download, OFFERS["tiny"].download
        about += f" A quick computer then also gets Small ({small} MB), and a slow one Tiny ({tiny} MB)."
    return about


def is_installed() -> bool:
    return all(map(find_spec, PACKAGES))


def folder_of(model: str) -> Path:
    """`model` is the name of an offer, or a folder of the user's."""
    return dictation_folder() / model if model in OFFERS else Path(model)


def is_there(model: str) -> bool:
    return all((folder_of(model) / name).is_file() for name in ("model.bin", "tokenizer.json"))


def require_for_second_opinion() -> Path:
    """The second opinion needs none of the packages, since it only reads the weights."""
    if not is_there(SECOND_OPINION_MODEL):
        raise DemivoxError(
            "The second opinion needs the base dictation model. Run: demivox dictate --download --model base"
        )
    return folder_of(SECOND_OPINION_MODEL)


def require(model: str) -> Path:
    """The folder of a model that is ready. The error says in one line what to do."""
    if not is_installed():
        raise DemivoxError(NO_EXTRA)
    folder = folder_of(model)
    if not is_there(model):
        own = f"{folder}: there is no Whisper model here, with model.bin and tokenizer.json"
        raise DemivoxError(NO_MODEL + ("" if model == "base" else f" --model {model}") if model in OFFERS else own)
    try:
        version = json.loads(read_text(folder / MARK))["version"] if (folder / MARK).exists() else VERSION
    except (ValueError, KeyError, TypeError) as error:
        raise DemivoxError(f"{folder / MARK}: the file is damaged; delete its folder, and fetch it again") from error
    if version != VERSION:
        raise DemivoxError(f"{folder}: a newer demivox wrote this model (format {version})")
    return folder
