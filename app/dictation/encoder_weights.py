"""Reads the encoder's first layers out of a CTranslate2 model, which has no call that gives them."""

import struct
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

import numpy as np

from engine.errors import DemivoxError
from engine.scorer.encoder import BANDS, LAYERS, WIDTH, Affine, Encoder, Layer

_FILE_VERSION = 6
_TYPES = ("<f4", "i1", "<i2", "<i4", "<f2")  # by CTranslate2's number for each
_NEEDED = ("encoder/conv", "encoder/position", *(f"encoder/layer_{index}/" for index in range(LAYERS)))


def load_encoder(folder: Path) -> Encoder:
    path = folder / "model.bin"
    try:
        with path.open("rb") as file:
            weights = dict(_variables(file))
        if weights["encoder/conv1/weight"].shape[:2] != (WIDTH, BANDS):
            raise DemivoxError(f"{folder}: the second opinion needs Whisper base, and this is another model")
        return Encoder(
            first_convolution=_affine(weights, "encoder/conv1"),
            second_convolution=_affine(weights, "encoder/conv2"),
            positions=weights["encoder/position_encodings/encodings"].astype(np.float32),
            layers=tuple(_layer(weights, f"encoder/layer_{index}") for index in range(LAYERS)),
        )
    except OSError as error:
        raise DemivoxError(f"{path}: cannot be read: {error.strerror or error}") from error
    except (struct.error, ValueError, KeyError, IndexError) as error:
        raise DemivoxError(f"{path}: the file is damaged; delete its folder, and fetch it again") from error


def _variables(file: BinaryIO) -> Iterator[tuple[str, np.ndarray]]:
    """After the header, each variable is its name, its shape, its type, its size and its bytes."""

    def number(code: str) -> int:
        return struct.unpack(f"<{code}", file.read(struct.calcsize(code)))[0]

    def text() -> str:
        return file.read(number("H"))[:-1].decode()

    if number("I") != _FILE_VERSION or text() != "WhisperSpec":
        raise ValueError("not a Whisper model")
    number("I")  # the revision of the model's layout
    for _ in range(number("I")):
        name = text()
        shape = [number("I") for _ in range(number("B"))]
        kind = number("B")
        size = number("I")
        if name.startswith(_NEEDED):
            yield name, np.frombuffer(file.read(size), _TYPES[kind]).reshape(shape)
        else:
            file.seek(size, 1)


def _layer(weights: dict[str, np.ndarray], name: str) -> Layer:
    return Layer(
        attention_norm=_norm(weights, f"{name}/self_attention/layer_norm"),
        attention_input=_affine(weights, f"{name}/self_attention/linear_0"),
        attention_output=_affine(weights, f"{name}/self_attention/linear_1"),
        expansion_norm=_norm(weights, f"{name}/ffn/layer_norm"),
        expansion=_affine(weights, f"{name}/ffn/linear_0"),
        projection=_affine(weights, f"{name}/ffn/linear_1"),
    )


def _affine(weights: dict[str, np.ndarray], name: str) -> Affine:
    """Stored as outputs by inputs, and for a convolution by taps too."""
    stored = weights[f"{name}/weight"]
    matrix = np.ascontiguousarray(stored.T.reshape(-1, len(stored)), np.float32)
    matrix /= weights.get(f"{name}/weight_scale", 1)
    return Affine(matrix, weights[f"{name}/bias"].astype(np.float32))


def _norm(weights: dict[str, np.ndarray], name: str) -> Affine:
    return Affine(weights[f"{name}/gamma"].astype(np.float32), weights[f"{name}/beta"].astype(np.float32))
