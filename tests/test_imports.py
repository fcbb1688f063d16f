"""Who may import whom. Imports inside functions and for type checking count too."""

import ast
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


@cache
def imports():
    """Each module's name, and the names that it imports."""
    paths = [path for package in ("app", "engine") for path in (ROOT / package).rglob("*.py")]
    modules = {".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path for path in paths}
    found = {name: set() for name in modules}
    for name, path in modules.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                found[name] |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                members = (f"{node.module}.{alias.name}" for alias in node.names)
                found[name] |= {member if member in modules else node.module for member in members}
    return found


def test_there_are_no_import_circles():
    assert "app.api" in TopologicalSorter(imports()).static_order()  # its CycleError names the circle


@pytest.mark.parametrize(
    ("package", "forbidden"),
    [
        ("engine", ("app", "PySide6")),
        ("app.store", ("app.desktop", "app.audio", "app.loop", "app.gui", "app.cli", "PySide6")),
        ("app.desktop", ("app.audio", "app.loop", "app.gui", "app.cli", "PySide6")),
        ("app.context", ("app.loop.listening", "app.loop.pipeline", "app.loop.output", "app.gui", "PySide6")),
        ("app.loop.output", ("app.loop.listening", "app.loop.pipeline")),
        ("app.loop.pipeline", ("app.loop.listening",)),
        ("app.loop", ("app.gui", "app.cli", "PySide6")),
    ],
)
def test_a_package_imports_only_those_below_it(package, forbidden):
    inside = {name: imported for name, imported in imports().items() if name.startswith(package)}
    assert [(name, each) for name in inside for each in inside[name] if each.startswith(forbidden)] == []


@pytest.mark.parametrize(
    ("library", "owner"),
    [("subprocess", "app.workers.processes"), ("multiprocessing", None), ("jeepney", "app.desktop.linux.dbus")],
)
def test_one_module_starts_processes_and_one_speaks_dbus(library, owner):
    users = {name for name, imported in imports().items() if any(each.startswith(library) for each in imported)}
    assert users == ({owner} if owner else set())


def test_one_module_starts_the_app_s_threads_and_executors():
    def starts_any(path):
        calls = (
            node.func for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))) if isinstance(node, ast.Call)
        )
        names = {getattr(function, "attr", None) or getattr(function, "id", None) for function in calls}
        return names & {"Thread", "ThreadPoolExecutor", "ProcessPoolExecutor", "QProcess"}

    assert [path for path in (ROOT / "app").rglob("*.py") if starts_any(path)] == [ROOT / "app/workers/threads.py"]
