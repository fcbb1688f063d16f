"""What the frozen app runs."""

import ctypes.util
import os
import sys
from importlib.metadata import version
from pathlib import Path

import platformdirs

from app.cli import main
from app.shipped_kernels import use_shipped_kernels


def prepare_linux() -> None:
    # Programs that we start, such as a file manager, must get the system's libraries and not ours.
    os.environ.pop("LD_LIBRARY_PATH", None)
    if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
        os.environ["LD_LIBRARY_PATH"] = original

    # sounddevice asks find_library, which knows only the system's libraries.
    find_in_system = ctypes.util.find_library
    portaudio = str(Path(__file__).with_name("libportaudio.so.2"))
    ctypes.util.find_library = lambda name: portaudio if name == "portaudio" else find_in_system(name)


kernels = platformdirs.user_cache_path("demivox", appauthor=False) / f"kernels-{version('demivox')}"
use_shipped_kernels(Path(__file__).with_name("kernels"), kernels)
if sys.platform == "linux":
    prepare_linux()
sys.exit(main())
