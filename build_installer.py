"""Builds, in dist/, what this platform's users install. They need no Python.

Linux: a .deb and a portable archive. Windows: an installer (needs NSIS 3). macOS: an app in a disk image.
"""

import argparse
import compileall
import os
import platform
import py_compile
import shutil
import subprocess
import sys
import tomllib
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parent
PACKAGING = ROOT / "packaging"
ICONS = ROOT / "resources" / "icons"
WORK = ROOT / "build" / "installer"
DIST = ROOT / "dist"
VERSION = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
NOTICES = ("LICENSE", "THIRD-PARTY-LICENCES.txt")


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    if not find_spec("PyInstaller"):
        sys.exit('PyInstaller is missing. Install it with: pip install ".[installer]"')
    build = {"win32": build_for_windows, "darwin": build_for_macos}.get(sys.platform, build_for_linux)
    shutil.rmtree(WORK, ignore_errors=True)
    DIST.mkdir(exist_ok=True)
    for path in build():
        print(f"{path} ({path.stat().st_size / 1e6:.0f} MB)")


def build_for_linux() -> list[Path]:
    require("dpkg-deb", "Build on Debian or Ubuntu.")
    folder = freeze_folder()
    return [build_deb(folder), build_archive(folder)]


def build_deb(folder: Path) -> Path:
    tree = WORK / "deb"
    shutil.copytree(folder, tree / "opt/demivox", symlinks=True)
    for source, target in {
        PACKAGING / "demivox.desktop": "applications/demivox.desktop",
        ICONS / "demivox.svg": "icons/hicolor/scalable/apps/demivox.svg",
        ICONS / "demivox.png": "icons/hicolor/512x512/apps/demivox.png",
        ROOT / "LICENSE": "doc/demivox/copyright",
        folder / NOTICES[1]: f"doc/demivox/{NOTICES[1]}",
    }.items():
        (tree / "usr/share" / target).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, tree / "usr/share" / target)
    (tree / "usr/bin").mkdir()
    (tree / "usr/bin/demivox").symlink_to("/opt/demivox/demivox")

    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    kilobytes = sum(path.lstat().st_size for path in tree.rglob("*")) // 1024
    fields = {"version": VERSION, "architecture": architecture, "kilobytes": kilobytes, "libc": platform.libc_ver()[1]}
    (tree / "DEBIAN").mkdir()
    (tree / "DEBIAN/control").write_text((PACKAGING / "control").read_text("utf-8").format(**fields), "utf-8")
    package = DIST / f"demivox_{VERSION}_{architecture}.deb"
    run("chmod", "-R", "u=rwX,go=rX", tree)
    run("dpkg-deb", "--root-owner-group", "-Zxz", "-z2", "--build", tree, package)
    return package


def build_archive(folder: Path) -> Path:
    for path in (PACKAGING / "demivox.desktop", PACKAGING / "add-to-menu.sh", ICONS / "demivox.svg"):
        shutil.copy(path, folder)
    archive = DIST / f"demivox-{VERSION}-linux-{platform.machine()}.tar.gz"
    run("tar", "--owner=0", "--group=0", "--mode=u=rwX,go=rX", "-czf", archive, "-C", folder.parent, folder.name)
    return archive


def build_for_windows() -> list[Path]:
    _find_makensis()  # before the slow part
    return [build_setup(freeze_folder())]


def build_setup(folder: Path, *options: str) -> Path:
    """Also runs on Linux, for a folder that was frozen under Wine."""
    setup = DIST / f"demivox-{VERSION}-windows-setup.exe"
    defines = {"VERSION": VERSION, "FOLDER": folder, "ICON": ICONS / "demivox.ico", "OUTPUT": setup}
    DIST.mkdir(exist_ok=True)
    run(
        _find_makensis(),
        "-V2",
        *options,
        *(f"-D{name}={value}" for name, value in defines.items()),
        PACKAGING / "demivox.nsi",
    )
    return setup


def _find_makensis() -> str | Path:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS", "makensis.exe")
    return usual if usual.is_file() else require("makensis", "Install NSIS 3, and put it on the PATH.")


def build_for_macos() -> list[Path]:
    folder = freeze()
    volume = WORK / "volume"
    volume.mkdir()
    folder.with_suffix(".app").rename(volume / "demivox.app")
    (volume / "Applications").symlink_to("/Applications")
    for name in NOTICES:
        shutil.copy(folder / "_internal" / name, volume)
    image = DIST / f"demivox-{VERSION}-macos-{platform.machine()}.dmg"
    run("hdiutil", "create", "-volname", "demivox", "-srcfolder", volume, "-format", "UDZO", "-ov", image)
    return [image]


def freeze() -> Path:
    """The app with its own Python, as a folder."""
    places = ("--workpath", WORK / "work", "--distpath", WORK / "frozen")
    compile_kernels()
    run(sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level=WARN", *places, PACKAGING / "demivox.spec")
    return WORK / "frozen" / "demivox"


def compile_kernels() -> None:
    """The recipe takes them in, so that the first start need not compile."""
    script = "from pathlib import Path; import sys; from app.shipped_kernels import use_shipped_kernels as use; "
    script += "use(Path(sys.argv[1]), Path(sys.argv[1])); from app.compiling import main; main([])"
    run(sys.executable, "-c", script, WORK / "kernels")


def freeze_folder() -> Path:
    """The same, for platforms where the folder itself is what gets installed."""
    folder = freeze()
    for name in NOTICES:
        shutil.move(folder / "_internal" / name, folder)
    # The engine is kept as source for numba's sake, and would otherwise be compiled at every start.
    mode = py_compile.PycInvalidationMode.UNCHECKED_HASH
    compileall.compile_dir(folder / "_internal" / "engine", quiet=1, stripdir=str(folder), invalidation_mode=mode)
    return folder


def require(program: str, cure: str) -> str:
    return shutil.which(program) or sys.exit(f"{program} is missing. {cure}")


def run(*command: str | Path) -> None:
    if status := subprocess.run(command, cwd=ROOT).returncode:
        sys.exit(f"{' '.join(map(str, command))} failed with status {status}")


if __name__ == "__main__":
    main()
