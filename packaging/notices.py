"""Gathers the licences of everything that goes into the frozen app."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distribution, distributions
from pathlib import Path

_HERE = Path(__file__).parent
_LICENCE_FILE = re.compile(r"(licen[cs]e|copying|notice)(?!.*\.pyc?$)", re.IGNORECASE)
_PREFACE = """\
demivox is under the MIT licence. It is packed with the works below, each under its own licence.

Qt and PySide6 are used under the LGPL 3; libsndfile, libsoxr, python-xlib and pynput under the LGPL too. The libraries
are unchanged, and are separate files that you may replace; build_installer.py, in demivox's source, packs the app again
with other versions. Qt's source is at https://download.qt.io/official_releases/, and the licences of the works inside
Qt are at https://doc.qt.io/qt-6/licenses-used-in-qt.html. The other Python packages' source is on PyPI.
"""

Notice = tuple[str, str]  # a title and a text


def gather_notices(packed: Iterable[str]) -> str:
    """One text for all the files that were packed, given by where they came from."""
    sources = {Path(source) for source in packed if source}
    texts = [*(_HERE / "licences").iterdir(), *(_HERE.parent / "resources").glob("*LICENSE")]
    texts += (_HERE.parent / "resources").glob("CREDITS*")
    notices = [_python(), *_packages(sources), *_debian_libraries(sources)]
    notices += [(path.stem, _read(path)) for path in sorted(texts)]
    return _PREFACE + "".join(f"\n\n{'=' * 100}\n{title}\n{'=' * 100}\n{text}" for title, text in notices)


def _python() -> Notice:
    places = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    found = [place / "LICENSE.txt" for place in places if (place / "LICENSE.txt").is_file()]
    return f"Python {sys.version.split()[0]}", _read(found[0]) if found else "https://docs.python.org/3/license.html"


def _packages(sources: set[Path]) -> Iterator[Notice]:
    used = {package.name: package for package in distributions() if not sources.isdisjoint(_files(package))}
    used["pyinstaller"] = distribution("pyinstaller")  # its loader is the program that starts
    used.pop("demivox", None)
    for name, package in sorted(used.items()):
        declared = package.metadata.get("License-Expression") or package.metadata.get("License") or ""
        texts = [_read(path) for path in _files(package) if _LICENCE_FILE.match(path.name) and path.is_file()]
        yield f"{name} {package.version}", "\n\n".join(dict.fromkeys([declared, *texts]))


def _debian_libraries(sources: set[Path]) -> Iterator[Notice]:
    if not shutil.which("dpkg-query"):
        return
    names = [f"*/{path.name}" for path in sources if re.match(r"(/usr)?/lib/[^/]*linux[^/]*/", path.as_posix())]
    owners = subprocess.run(["dpkg-query", "--search", *names], capture_output=True, text=True).stdout
    for package in sorted({line.partition(":")[0] for line in owners.splitlines()}):
        notice = Path("/usr/share/doc", package, "copyright")
        if not notice.is_file():
            raise SystemExit(f"{notice} is missing, and the package must carry it. Reinstall {package}.")
        yield package, _read(notice)


def _files(package: Distribution) -> list[Path]:
    return [Path(str(package.locate_file(file))) for file in package.files or ()]


def _read(path: Path) -> str:
    return path.read_text("utf-8", "replace")
