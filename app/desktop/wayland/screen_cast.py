"""Pictures of the monitors that a portal shares. GStreamer fetches one frame of the stream, through a pipe."""

import shutil
import time

import numpy as np

from app.desktop.interface import Refused
from app.desktop.picture.image import grey_of
from app.desktop.wayland.outputs import Output
from app.desktop.wayland.portal import MONITORS, PortalSession, keep_token, take_token
from app.desktop.wayland.shared_monitors import SharedMonitors
from app.workers.processes import ChildFailed, run
from engine.errors import DemivoxError

_GSTREAMER = "gst-launch-1.0"
_PACKAGES = "the packages gstreamer1.0-tools, gstreamer1.0-pipewire and gstreamer1.0-plugins-base"
_FRAME_SECONDS, _RESTORING_SECONDS, _DIALOG_SECONDS, _KEPT_SECONDS = 4.0, 3.0, 120.0, 30.0
_TOKEN_FILE = "portal-pictures.json"
_NOT_ALLOWED = (
    "To click any words that you see, open Troubleshooting or run “demivox doctor”, and let the desktop share the "
    "monitors, also in future."
)


def require_gstreamer() -> None:
    if not shutil.which(_GSTREAMER):
        raise DemivoxError(f"To click any words that you see, install {_PACKAGES}.")


def frame_of(stream: int, output: Output) -> np.ndarray:
    width, height = (round(side * output.scale) for side in (output.area.width, output.area.height))
    steps = (
        f"pipewiresrc path={stream} num-buffers=1 always-copy=true ! videoconvert ! videoscale"
        f" ! video/x-raw,format=BGRx,width={width},height={height} ! fdsink"
    )
    try:
        pixels = run([_GSTREAMER, "--quiet", *steps.split()], seconds=_FRAME_SECONDS)
    except ChildFailed:
        pixels = b""
    if len(pixels) != 4 * width * height:
        raise DemivoxError(f"The desktop gave no picture of the monitor. That needs {_PACKAGES}.")
    return grey_of(pixels, width, height)


class ScreenCast:
    """For Plasma, which shares no monitors for the pointer's sake. It shows that they are shared, so that soon ends."""

    def __init__(self) -> None:
        self._open: tuple[PortalSession, SharedMonitors] | None = None
        self._used_at = 0.0

    def monitors(self, *, may_ask: bool = False) -> SharedMonitors:
        """With `may_ask`, it waits for the user to answer the desktop's dialog."""
        if not self._open:
            token = take_token(_TOKEN_FILE)
            if "restore_token" not in token and not may_ask:
                raise DemivoxError(_NOT_ALLOWED)
            session = PortalSession("ScreenCast")
            try:
                session.request("SelectSources", "o", session.handle, options=MONITORS | token)
                seconds = _DIALOG_SECONDS if may_ask else _RESTORING_SECONDS
                results = session.request("Start", "os", session.handle, "", seconds=seconds)
            except DemivoxError as error:
                session.close()
                raise DemivoxError(_NOT_ALLOWED if isinstance(error, Refused) else str(error)) from error
            keep_token(_TOKEN_FILE, results)
            self._open = session, SharedMonitors(results.get("streams", ()))
        self._used_at = time.monotonic()
        return self._open[1]

    def close_if_unused(self) -> None:
        if time.monotonic() - self._used_at > _KEPT_SECONDS:
            self.close()

    def close(self) -> None:
        parts, self._open = self._open or (), None
        for part in parts:
            part.close()
