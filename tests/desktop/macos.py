"""A Mac in memory, behind stand-ins for the frameworks. They behave as pyobjc's sources and Apple's headers say.

It has the windows of `editor.py`, and reports as that does. Each stand-in has only the names that are written here,
and `.ci/desktops` checks those against the real wheels.
"""

import sys
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np

from app.desktop.interface import Area
from app.desktop.macos.desktop import KEY_CODES, US_CODES
from app.desktop.utf16 import index_at, units_in

POINT, SIZE, RECT, RANGE, ERROR = 1, 2, 3, 4, 5
UNSUPPORTED, CANNOT_COMPLETE = -25205, -25204
FLAGS = {"Ctrl": 1 << 20, "Alt": 1 << 19, "Shift": 1 << 17}  # as Qt names them there: Command is its Ctrl
_ROW_PADDING = 8  # pixels
SCREEN, MENU_BAR = Area(0, 0, 1440, 900), 25


class Point(NamedTuple):
    x: float
    y: float


class Size(NamedTuple):
    width: float
    height: float


class Rect(NamedTuple):
    origin: Point
    size: Size


class Value(NamedTuple):
    kind: int
    content: object


@dataclass(eq=False)
class Window:
    title: str
    text: str
    process: int
    area: Area = Area(100, 100, 600, 400)
    selection: tuple = (0, 0)  # its start and length, in UTF-16 units
    is_hung: bool = False
    focused: str = "box"
    link: tuple = (0, 0)  # as `selection`
    told: list = field(default_factory=list)

    @property
    def keys(self):
        return self.reports("key")

    @property
    def button(self):
        return Area(self.area.x + 10, self.area.y + self.area.height - 46, 100, 36)

    def reports(self, kind):
        return [each[kind] for each in self.told if kind in each]

    def type(self, text):
        start, end = index_at(self.text, self.selection[0]), index_at(self.text, sum(self.selection))
        self.text, self.selection = self.text[:start] + text + self.text[end:], (self.selection[0] + units_in(text), 0)

    def attributes(self, part):
        def at(area):
            return {"AXPosition": Value(POINT, (area.x, area.y)), "AXSize": Value(SIZE, (area.width, area.height))}

        return {
            "program": {
                "AXFocusedWindow": (self, "window"),
                "AXFocusedUIElement": (self, self.focused),
                "AXChildren": [],
            },
            "window": {"AXRole": "AXWindow", "AXTitle": self.title, **at(self.area)}
            | {"AXChildren": [(self, "box"), (self, "button"), (self, "scrolled away")]},
            "box": {"AXRole": "AXTextArea", "AXValue": self.text, "AXNumberOfCharacters": units_in(self.text)}
            | {"AXSelectedTextRange": Value(RANGE, self.selection), **at(self.area)},
            "button": {
                "AXRole": "AXButton",
                "AXRoleDescription": "button",
                "AXTitle": "Send",
                "AXEnabled": True,
                **at(self.button),
            },
            "secret": {"AXRole": "AXTextField", "AXSubrole": "AXSecureTextField", "AXValue": "secret"},
            "scrolled away": {"AXRole": "AXButton", "AXTitle": "Hidden", **at(self.button.moved(0, 2000))},
        }[part]


class Mac:
    def __init__(self, monkeypatch):
        self.windows, self.pointer, self.posted = [], Point(0, 0), []  # the front window first
        self.may_record = True
        self.is_trusted, self.prompts, self.microphone = True, 0, 0
        self.session = {"kCGSSessionOnConsoleKey": True}
        self.layout_name, self.layout = "US", dict(US_CODES)
        self.modifiers, self.left_down = set(), set()
        for name, module in self.modules().items():
            monkeypatch.setitem(sys.modules, name, module)
        monkeypatch.setattr("app.desktop.macos.layout._read_elsewhere", lambda: dict(self.layout))

    def editor(self, title, text=""):
        self.windows.insert(0, Window(title, text, 500 + len(self.windows)))
        return self.windows[0]

    def modules(self):
        space = SimpleNamespace
        screen = Rect(Point(0, 0), Size(SCREEN.width, SCREEN.height))
        visible = screen._replace(size=Size(SCREEN.width, SCREEN.height - MENU_BAR))
        process = space(beginActivityWithOptions_reason_=lambda options, why: why, endActivity_=lambda token: None)
        device = space(authorizationStatusForMediaType_=lambda kind: self.microphone)
        return {
            "Quartz": self._quartz(screen),
            "ScreenCaptureKit": self._screen_capture(screen),
            "Vision": _VISION,
            "HIServices": self._accessibility(),
            "objc": space(autorelease_pool=nullcontext, loadBundle=lambda *_, **__: None, lookUpClass=lambda _: device),
            "Foundation": space(
                NSData=space(dataWithBytes_length_=lambda data, length: data[:length]),
                NSProcessInfo=space(processInfo=lambda: process),
                NSActivityUserInitiatedAllowingIdleSystemSleep=0xEFFFFF,
            ),
            "CoreFoundation": space(
                CFPreferencesAppSynchronize=lambda domain: True,
                CFPreferencesCopyAppValue=lambda key, domain: self.layout_name,
            ),
            "AppKit": space(
                NSScreen=space(screens=lambda: [space(frame=lambda: screen, visibleFrame=lambda: visible)]),
                NSWorkspace=space(sharedWorkspace=lambda: space(runningApplications=list)),
            ),
            "pynput.keyboard": space(Key=_Keys(), Controller=lambda: _Controller(self.modifiers)),
            "pynput._util.darwin": space(
                keycode_context=nullcontext,
                keycode_to_string=lambda _, code: {code: key for key, code in self.layout.items()}[code],
            ),
        }

    def _quartz(self, screen):
        buttons = [f"{button}Mouse{way}" for button in ("Left", "Right", "Other") for way in ("Down", "Up", "Dragged")]
        return SimpleNamespace(
            **{f"kCGEvent{kind}": kind for kind in (*buttons, "MouseMoved")},
            **dict.fromkeys(("kCGHIDEventTap", "kCGScrollEventUnitPixel"), 0),
            kCGScrollEventUnitLine=1,
            kCGMouseEventClickState="clicks",
            kCGKeyboardEventAutorepeat="repeat",
            kCGWindowListOptionOnScreenOnly=1,
            kCGWindowListExcludeDesktopElements=16,
            CGEventCreate=lambda source: {},
            CGEventGetLocation=lambda event: self.pointer,
            CGEventCreateKeyboardEvent=lambda source, code, down: {"code": code, "down": down, "flags": 1 << 16},
            CGEventCreateMouseEvent=lambda source, kind, at, button: {"mouse": kind, "at": Point(*at)},
            CGEventCreateScrollWheelEvent=lambda source, unit, count, up, left: {"lines": unit, "wheel": (left, up)},
            CGEventGetFlags=lambda event: event["flags"],
            CGEventSetFlags=lambda event, flags: event.update(flags=flags),
            CGEventSetIntegerValueField=lambda event, name, value: event.update({name: value}),
            CGEventKeyboardSetUnicodeString=lambda event, units, text: event.update(text=text[: index_at(text, units)]),
            CGEventPost=self._post,
            CGEventSourceKeyState=lambda source, code: code in self.left_down,
            CGEventSourceButtonState=lambda source, button: f"button {button}" in self.left_down,
            CGEventSourceSecondsSinceLastEventType=lambda source, kind: 1000.0,
            CGGetActiveDisplayList=lambda most, displays, count: (0, (7,), 1),
            CGDisplayBounds=lambda display: screen,
            CGSessionCopyCurrentDictionary=lambda: self.session,
            CGWindowListCopyWindowInfo=self._window_list,
            CGPreflightScreenCaptureAccess=lambda: self.may_record,
            # An image is an array here.
            CGImageGetWidth=lambda image: image.shape[1] - _ROW_PADDING,
            CGImageGetHeight=len,
            CGImageGetBytesPerRow=lambda image: image[0].size,
            CGImageGetDataProvider=lambda image: image,
            CGDataProviderCopyData=lambda image: image.tobytes() + bytes(100),
            CGDataProviderCreateWithCFData=lambda data: np.frombuffer(data, np.uint8),
            CGImageCreate=lambda width, height, *rest: rest[5].reshape(height, width),
            CGColorSpaceCreateDeviceGray=object,
            kCGImageAlphaNone=0,
            kCGRenderingIntentDefault=0,
        )

    def _screen_capture(self, screen):
        """The screen is white, with black stripes where the front window's button has its label."""

        def capture(display, settings, answer):
            (left, top), (width, _) = settings.told["SourceRect"]
            scale, (x, y) = settings.told["Width"] // width, self.windows[0].button.moved(-left, -top).centre
            image = np.full((settings.told["Height"], settings.told["Width"] + _ROW_PADDING, 4), 255, np.uint8)
            image[scale * (y - 6) : scale * (y + 6), scale * (x - 16) : scale * (x + 16) : 3] = 0
            answer(image, None)

        space = SimpleNamespace
        content = space(displays=lambda: [space(frame=lambda: screen)])
        return space(
            SCShareableContent=space(getShareableContentWithCompletionHandler_=lambda answer: answer(content, None)),
            SCStreamConfiguration=_Settings,
            SCContentFilter=space(alloc=lambda: space(initWithDisplay_excludingWindows_=lambda display, _: display)),
            SCScreenshotManager=space(captureImageWithFilter_configuration_completionHandler_=capture),
        )

    def _window_list(self, options, relative_to):
        """Without the permission to record the screen, it has no titles. A link's address lies on top."""
        bubble = [(1, self.windows[0].process, Area(0, 880, 300, 20))] if self.windows else []
        return [
            {
                "kCGWindowNumber": number,
                "kCGWindowOwnerPID": process,
                "kCGWindowOwnerName": "Python",
                "kCGWindowLayer": 0,
            }
            | {"kCGWindowBounds": {"X": box.x, "Y": box.y, "Width": box.width, "Height": box.height}}
            for number, process, box in (
                *bubble,
                *((each.process + 100, each.process, each.area) for each in self.windows),
            )
        ]

    def _post(self, tap, event):
        self.posted.append(event)
        front = self.windows[0]
        if "at" in event:
            self.pointer = event["at"]
            if event["mouse"] == "LeftMouseUp" and front.button.holds(*self.pointer):
                front.told.append({"clicked": True})
        elif "wheel" in event:
            front.told.append({"wheel": [40 * each if event["lines"] else each for each in event["wheel"]]})
        elif event["down"] and "text" in event:
            front.type(event["text"])
        elif event["down"]:
            key = {code: key for key, code in (self.layout | KEY_CODES).items()}[event["code"]]
            held = [name for name, flag in FLAGS.items() if event["flags"] & flag]
            front.told.append({"key": "+".join([*held, key.capitalize()])})
            if key == "f6":
                front.focused = "button"
            front.type(key if len(key) == 1 and not held else "")

    def _accessibility(self):
        def get(element, name, _):
            if element == "system":
                return (0, (self.windows[0], "program")) if self.windows else (UNSUPPORTED, None)
            found = element[0].attributes(element[1])
            return (
                (CANNOT_COMPLETE, None)
                if element[0].is_hung
                else (0, found[name])
                if name in found
                else (UNSUPPORTED, None)
            )

        def get_all(element, names, options, _):
            answers = [get(element, name, None) for name in names]
            return CANNOT_COMPLETE * element[0].is_hung, [
                Value(ERROR, code) if code else each for code, each in answers
            ]

        def ask(element, name, argument, _):
            if name == "AXAttributedStringForRange" and element[0].link[1]:
                return 0, _Styled(argument.content[1], element[0].link)
            if name != "AXStringForRange":
                return UNSUPPORTED, None
            text = element[0].text
            return 0, text[index_at(text, argument.content[0]) : index_at(text, sum(argument.content))]

        def trusted(options):
            self.prompts += options["AXTrustedCheckOptionPrompt"]
            return self.is_trusted

        return SimpleNamespace(
            kAXValueCGPointType=POINT,
            kAXValueCGSizeType=SIZE,
            kAXValueCGRectType=RECT,
            kAXValueCFRangeType=RANGE,
            kAXErrorCannotComplete=CANNOT_COMPLETE,
            AXIsProcessTrustedWithOptions=trusted,
            AXValueCreate=Value,
            AXValueGetValue=lambda value, kind, _: (True, value.content) if value.kind == kind else (False, None),
            AXUIElementCreateSystemWide=lambda: "system",
            AXUIElementCreateApplication=lambda pid: next(
                (each, "program") for each in self.windows if each.process == pid
            ),
            AXUIElementSetMessagingTimeout=lambda element, seconds: 0,
            AXUIElementGetPid=lambda element, _: (0, element[0].process),
            AXUIElementCopyAttributeValue=get,
            AXUIElementCopyAttributeValues=lambda element, name, first, most, _: get(element, name, None),
            AXUIElementCopyMultipleAttributeValues=get_all,
            AXUIElementCopyParameterizedAttributeValue=ask,
            AXUIElementIsAttributeSettable=lambda element, name, _: (0, element[1] == "box"),
            AXUIElementSetAttributeValue=self._set,
            AXUIElementPerformAction=lambda element, name: element[0].told.append({"clicked": True}) or 0,
        )

    def _set(self, element, name, value):
        window = element[0]
        if name == "AXFrontmost" and not window.is_hung:
            self.windows.sort(key=lambda each: each is not window)
        elif name == "AXSelectedTextRange":
            window.selection = value.content
        elif name == "AXPosition":
            window.area = Area(*value.content, window.area.width, window.area.height)
        elif name == "AXSize":
            window.area = Area(window.area.x, window.area.y, *value.content)
        else:
            return UNSUPPORTED
        return 0


class _Settings:
    """An object that is told things through its setters."""

    alloc = classmethod(lambda cls: cls())

    def init(self):
        self.told = {}
        return self

    def __getattr__(self, setter):
        return lambda value: self.told.update({setter.removeprefix("set").removesuffix("_"): value})


def _recognise(image, request):
    """Whatever is dark in the image is the word "Send"."""
    rows, columns = np.nonzero(image < 128)
    size = Size((np.ptp(columns) + 1) / image.shape[1], (np.ptp(rows) + 1) / image.shape[0])
    box = Rect(Point(columns.min() / image.shape[1], 1 - (rows.max() + 1) / image.shape[0]), size)
    found = SimpleNamespace(boundingBox=lambda: box)
    line = SimpleNamespace(string=lambda: "Send", boundingBoxForRange_error_=lambda units, _: (found, None))
    request.results = lambda: [SimpleNamespace(topCandidates_=lambda count: [line])]
    return True, None


_VISION = SimpleNamespace(
    VNRecognizeTextRequest=_Settings,
    VNRequestTextRecognitionLevelAccurate=0,
    VNImageRequestHandler=SimpleNamespace(
        alloc=lambda: SimpleNamespace(
            initWithCGImage_options_=lambda image, options: SimpleNamespace(
                performRequests_error_=lambda requests, _: _recognise(image, *requests)
            )
        )
    ),
)


class _Styled(NamedTuple):
    """An NSAttributedString with one link."""

    units: int
    link: tuple

    def length(self):
        return self.units

    def attribute_atIndex_effectiveRange_(self, name, index, _):
        start, end = self.link[0], sum(self.link)
        if start <= index < end:
            return "the link", self.link
        return None, (0, start) if index < start else (end, self.units - end)


class _Keys:
    shift = "shift"

    def __getitem__(self, name):
        return name


class _Controller:
    def __init__(self, down):
        self._down = down

    @property
    def shift_pressed(self):
        return "shift" in self._down

    @property
    def modifiers(self):
        return nullcontext(set(self._down))

    def touch(self, key, down):
        (self._down.add if down else self._down.discard)(key)

    @contextmanager
    def pressed(self, key):
        self.touch(key, True)
        yield
        self.touch(key, False)
