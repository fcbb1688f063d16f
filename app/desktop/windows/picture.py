"""Pictures of the screen through GDI, and their words through Windows.Media.Ocr."""

import ctypes
import math
import struct
import sys
from collections.abc import Sequence
from contextlib import ExitStack
from ctypes import c_void_p
from typing import Any

import numpy as np

from app.desktop.interface import Area
from app.desktop.picture.image import Picture, Word, grey_of
from app.desktop.windows import system
from app.desktop.windows.com import start_com
from engine.errors import DemivoxError

assert sys.platform == "win32"

_COPY = 0xCC0020
_BITMAP_HEADER = struct.Struct("=IiiHH24x")  # its size, the width, the height, planes, and bits for each pixel
_SMALLEST_SIDE = 64  # pixels
_MOST_TILT_DEGREES = 0.5
_NO_LANGUAGE = (
    "To click any words that you see, add English under Settings > Time & language, with optical character recognition."
)


def take_picture(area: Area) -> Picture | None:
    """None while the screen is not demivox's to see, as when Windows asks for an administrator."""
    user32, gdi32, (width, height) = system.library("user32"), system.library("gdi32"), (area.width, area.height)
    pixels = ctypes.create_string_buffer(4 * width * height)
    header = ctypes.create_string_buffer(_BITMAP_HEADER.pack(_BITMAP_HEADER.size, width, -height, 1, 32))  # top down
    with ExitStack() as stack:
        stack.callback(user32.ReleaseDC, None, screen := c_void_p(user32.GetDC(None)))
        stack.callback(gdi32.DeleteDC, memory := c_void_p(gdi32.CreateCompatibleDC(screen)))
        stack.callback(gdi32.DeleteObject, bitmap := c_void_p(gdi32.CreateCompatibleBitmap(screen, width, height)))
        first_bitmap = c_void_p(gdi32.SelectObject(memory, bitmap))
        is_copied = gdi32.BitBlt(memory, 0, 0, width, height, screen, area.x, area.y, _COPY)
        gdi32.SelectObject(memory, first_bitmap)  # a selected one can be neither read nor deleted
        if not is_copied or gdi32.GetDIBits(memory, bitmap, 0, height, pixels, header, 0) != height:
            return None
    return Picture(area, grey_of(pixels.raw, width, height), read_words)


def read_words(images: Sequence[np.ndarray]) -> list[list[Word]]:
    start_com()
    try:
        from winrt.windows.globalization import Language
        from winrt.windows.media.ocr import OcrEngine

        engine = OcrEngine.try_create_from_language(Language("en-US"))
        if not (engine := engine or OcrEngine.try_create_from_user_profile_languages()):
            raise DemivoxError(_NO_LANGUAGE)
        return [_words_in(grey, engine, OcrEngine.max_image_dimension) for grey in images]
    except OSError as error:
        raise DemivoxError(f"Windows could not read the words in the window's picture: {error}") from error


def _words_in(grey: np.ndarray, engine: Any, longest_side: int) -> list[Word]:
    from winrt.windows.graphics.imaging import BitmapPixelFormat, SoftwareBitmap

    step = math.ceil(max(grey.shape) / longest_side)
    grey = grey[::step, ::step]
    grey = np.pad(grey, [(0, max(_SMALLEST_SIDE - side, 0)) for side in grey.shape], mode="edge")
    pixels = np.dstack([grey, grey, grey, np.full_like(grey, 255)]).tobytes()
    with SoftwareBitmap.create_copy_from_buffer(pixels, BitmapPixelFormat.BGRA8, *grey.shape[::-1]) as bitmap:
        result = engine.recognize_async(bitmap).get()
    if abs(result.text_angle or 0) > _MOST_TILT_DEGREES:  # the places would be those in a turned image
        return []

    def area_of(box: Any) -> Area:
        return Area(*(round(step * number) for number in (box.x, box.y, box.width, box.height)))

    return [Word(word.text, area_of(word.bounding_rect)) for line in result.lines for word in line.words]
