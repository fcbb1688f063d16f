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
    spare_width, spare_height = best.width - window.width, best.height - window.height
    side = spare_width // 2
    # An outline that is smaller leaves out a shadow on all sides. One that is taller has a title bar, as Qt draws it.
    top = spare_height - max(side, 0) if spare_height > 0 else spare_height // 2
    return best.x - window.x + side, best.y - window.y + top
