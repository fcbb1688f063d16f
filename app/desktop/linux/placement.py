"""Where a window's controls are on the screen, when their program does not know.

No program knows that on Wayland, and GTK 4 does not tell it anywhere. They do tell places within the window.
"""

from collections.abc import Sequence

from app.desktop.interface import Area


def offset_of(window: Area, outlines: Sequence[Area]) -> tuple[int, int] | None:
    """What to add to those places. `window` is the program's own idea of it, which one of the outlines should match."""
    if not outlines:
        return None
    best = min(outlines, key=lambda each: abs(each.width - window.width) + abs(each.height - window.height))
    # What is left over is a shadow, on all sides.
    return best.x - window.x - (window.width - best.width) // 2, best.y - window.y - (window.height - best.height) // 2
