"""Pictures of the screen through ScreenCaptureKit, and their words through Vision."""

import re
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from typing import Any

import numpy as np

from app.desktop.interface import Area
from app.desktop.macos.permissions import require_screen_recording
from app.desktop.picture.image import Picture, Word, grey_of
from app.desktop.utf16 import units_in
from engine.errors import DemivoxError

_PIXELS_A_POINT = 2  # as a Retina display has
_SECONDS = 3.0


def take_picture(area: Area) -> Picture | None:
    """Of the part that lies on one display."""
    import objc
    import Quartz
    import ScreenCaptureKit as Kit

    require_screen_recording()
    with objc.autorelease_pool():
        displays = _answer(Kit.SCShareableContent.getShareableContentWithCompletionHandler_).displays()
        by_area = {Area(*map(round, (*each.frame().origin, *each.frame().size))): each for each in displays}
        whole = max(by_area, key=area.shared_with, default=None)
        if not whole or not (part := area.within(whole)):
            return None
        settings = Kit.SCStreamConfiguration.alloc().init()
        settings.setSourceRect_(((part.x - whole.x, part.y - whole.y), (part.width, part.height)))
        settings.setWidth_(_PIXELS_A_POINT * part.width)
        settings.setHeight_(_PIXELS_A_POINT * part.height)
        settings.setShowsCursor_(False)
        shown = Kit.SCContentFilter.alloc().initWithDisplay_excludingWindows_(by_area[whole], [])
        image = _answer(
            Kit.SCScreenshotManager.captureImageWithFilter_configuration_completionHandler_, shown, settings
        )
        pixels = bytes(Quartz.CGDataProviderCopyData(Quartz.CGImageGetDataProvider(image)))
        width, height = Quartz.CGImageGetWidth(image), Quartz.CGImageGetHeight(image)
        return Picture(part, grey_of(pixels[: height * Quartz.CGImageGetBytesPerRow(image)], width, height), read_words)


def read_words(images: Sequence[np.ndarray]) -> list[list[Word]]:
    import objc

    with objc.autorelease_pool():
        return [_words_in(grey) for grey in images]


def _words_in(grey: np.ndarray) -> list[Word]:
    import Foundation
    import Quartz
    import Vision

    height, width = grey.shape
    source = Quartz.CGDataProviderCreateWithCFData(Foundation.NSData.dataWithBytes_length_(grey.tobytes(), grey.size))
    layout = width, height, 8, 8, width, Quartz.CGColorSpaceCreateDeviceGray(), Quartz.kCGImageAlphaNone
    image = Quartz.CGImageCreate(*layout, source, None, False, Quartz.kCGRenderingIntentDefault)
    request = Vision.VNRecognizeTextRequest.alloc().init()
    request.setRecognitionLevel_(Vision.VNRequestTextRecognitionLevelAccurate)
    handler = Vision.VNImageRequestHandler.alloc().initWithCGImage_options_(image, None)
    is_done, error = handler.performRequests_error_([request], None)
    if not is_done:
        raise DemivoxError(f"macOS could not read the words in the window's picture: {error}")
    lines = (line for found in request.results() for line in found.topCandidates_(1))
    return [word for line in lines for word in _words_of(line, width, height)]


def _words_of(line: Any, width: int, height: int) -> list[Word]:
    """Vision gives shares of the image's size, from its bottom left corner."""
    words, text = [], str(line.string())
    for word in re.finditer(r"\S+", text):
        found, _ = line.boundingBoxForRange_error_((units_in(text[: word.start()]), units_in(word[0])), None)
        if found:
            (left, bottom), (wide, tall) = found.boundingBox()
            box = left * width, (1 - bottom - tall) * height, wide * width, tall * height
            words.append(Word(word[0], Area(*map(round, box))))
    return words


def _answer(call: Callable[..., None], *arguments: object) -> Any:
    """ScreenCaptureKit answers on a thread of its own."""
    answer = Future[Any]()
    call(*arguments, lambda value, error: answer.set_result((value, error)))
    try:
        value, error = answer.result(_SECONDS)
    except TimeoutError:
        value, error = None, "it does not answer"
    if value is None:
        raise DemivoxError(f"macOS gave no picture of the window: {error}")
    return value
