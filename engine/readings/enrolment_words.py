"""The words that a user reads out, so that the models can be fitted to their voice."""

from pathlib import Path

from engine.storage import RESOURCES

LANGUAGES = {"en": "English", "ja": "日本語"}


def enrolment_words(language: str = "en") -> list[str]:
    return enrolment_file(language).read_text("utf-8").split()


def enrolment_file(language: str) -> Path:
    return RESOURCES / f"enrolment-{language}.txt"
