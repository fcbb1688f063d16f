"""What Qt does not do for demivox's own windows on macOS. Only the main thread may call these."""

import os
from ctypes import c_void_p
from typing import Any

_ABOVE_MENUS = 102  # NSPopUpMenuWindowLevel is 101


def put_above_menus(view: int) -> None:
    """`view` is what Qt's `winId` gives. Unlike `raise_`, this does not take the keyboard."""
    import objc

    objc.objc_object(c_void_p=c_void_p(view)).window().setLevel_(_ABOVE_MENUS)


def front_program() -> Any:
    """None if that is demivox itself."""
    import AppKit

    program = AppKit.NSWorkspace.sharedWorkspace().frontmostApplication()
    return program if program and program.processIdentifier() != os.getpid() else None


def give_keyboard_back(program: Any) -> None:
    """A program whose window closes stays the active one, and keys then go nowhere."""
    if not front_program():
        program.activateWithOptions_(0)
