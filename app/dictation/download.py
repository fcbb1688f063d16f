"""Fetches a model because the user asks for it. This is the only code in demivox that uses the network."""

import hashlib
import os
import shutil
from collections.abc import Callable
from pathlib import Path

from app.dictation import models
from app.dictation.process import run_conversion
from app.dictation.published import PUBLISHED, WEIGHTS, PublishedFile
from app.store.locking import locked
from engine.errors import DemivoxError

Progress = Callable[[int, int], None]  # bytes so far, and in all. It may raise, to stop.
_BROKE_OFF = "The download broke off. Check the network and try again: it goes on from there."
_CHUNK_BYTES = 1 << 18
_TIMEOUT_SECONDS = 30, 300  # to connect, and between bytes


def download(name: str, progress: Progress) -> None:
    """What has come so far is kept, and the next call goes on from there."""
    if not models.is_installed():
        raise DemivoxError(models.NO_EXTRA)
    folder = models.folder_of(name)
    parts, site = folder.with_name(f"{name}.download"), os.environ.get("HF_ENDPOINT") or "https://huggingface.co"
    with locked(parts):
        if models.is_there(name):
            return
        revision, files = PUBLISHED[name]
        for file in files:
            url = f"{site}/openai/whisper-{name}/resolve/{revision}/{file.name}"
            fetch(url, parts, file, progress if file.name == WEIGHTS else lambda *_: None)
        run_conversion(parts, folder)  # if it fails, as on a full disk, the files are there for the next try
    shutil.rmtree(parts, ignore_errors=True)


def adopt(chosen: Path) -> str:
    """The setting for a folder of the user's. One in Hugging Face's own format is converted first."""
    chosen = chosen.absolute()
    if not (chosen / "model.bin").exists() and (chosen / WEIGHTS).exists() and models.is_installed():
        converted = models.folder_of("base").with_name(f"from {chosen.name}")
        if not models.is_there(str(converted)):
            run_conversion(chosen, converted)
        chosen = converted
    return str(models.require(str(chosen)))


def fetch(url: str, folder: Path, file: PublishedFile, progress: Progress) -> None:
    """Only a file with the right hash gets its name. A wrong one is fetched afresh."""
    path = folder / file.name
    part = path.with_name(f"{path.name}.part")
    try:
        if path.exists() and _is_right(path, file):
            return
        path.unlink(missing_ok=True)
        was_begun = part.exists()
        _fetch_rest(url, part, file.size, progress)
        if was_begun and not _is_right(part, file):
            part.unlink()
            _fetch_rest(url, part, file.size, progress)
        if not _is_right(part, file):
            part.unlink()
            raise _not_the_file(url)
        part.rename(path)
    except OSError as error:
        raise DemivoxError(f"{part}: cannot be written: {error.strerror or error}") from error


def _fetch_rest(url: str, part: Path, size: int, progress: Progress) -> None:
    import requests
    import truststore

    truststore.inject_into_ssl()  # the system's certificates, among which an employer's proxy has its own
    have = min(part.stat().st_size, size - 1) if part.exists() else 0  # a range must not be empty
    headers = {"Range": f"bytes={have}-", "Accept-Encoding": "identity"}
    try:
        with requests.get(url, headers=headers, stream=True, timeout=_TIMEOUT_SECONDS) as answer:
            answer.raise_for_status()
            have = have if answer.status_code == requests.codes.partial_content else 0
            # Before anything is written, so that a login page does not cost what has come so far.
            length = answer.headers.get("Content-Length", str(size - have))
            if length != str(size - have) or "text/html" in answer.headers.get("Content-Type", ""):
                raise _not_the_file(url)
            with part.open("ab") as file:
                file.truncate(have)
                for chunk in answer.iter_content(_CHUNK_BYTES):
                    have += file.write(chunk)
                    progress(min(have, size), size)
                    if have > size:
                        break
    except requests.HTTPError as error:
        raise DemivoxError(f"{url}: the server answers {answer.status_code} {answer.reason}") from error
    except requests.exceptions.SSLError as error:
        raise DemivoxError(f"{url}: this computer does not trust the server's certificate") from error
    except requests.RequestException as error:
        raise DemivoxError(_BROKE_OFF) from error
    if have < size:
        raise DemivoxError(_BROKE_OFF)


def _is_right(path: Path, file: PublishedFile) -> bool:
    with path.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest() == file.sha256


def _not_the_file(url: str) -> DemivoxError:
    advice = "If this network has a login page, sign in with a browser. Then try again."
    return DemivoxError(f"{url}: what came is not the model's file. {advice}")
