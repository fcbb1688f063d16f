from app.desktop.linux.menu import menu_entries
from app.desktop.programs import Program
from tests.desktop.processes import wait_until


def test_the_menu_is_read_as_the_desktop_shows_it(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CURRENT_DESKTOP", "ubuntu:GNOME")
    own, system = tmp_path / "own", tmp_path / "system"
    files = {
        system
        / "notes.desktop": 'Name=Notes\nName[de]=Notizen\nGenericName=Editor\nExec="/my apps/notes" --new %U\nPath=/n',
        system / "removed.desktop": "Name=Removed\nExec=removed",
        own / "removed.desktop": "Name=Removed\nExec=removed\nHidden=true",
        system / "helper.desktop": "Name=Helper\nExec=helper\nNoDisplay=true",
        system / "kde.desktop": "Name=Other\nExec=other\nOnlyShowIn=KDE;",
        system / "gone.desktop": "Name=Gone\nExec=gone\nTryExec=/no/such/program",
        system / "broken.desktop": 'Name=Broken\nExec="never closed',
    }
    for path, text in files.items():
        path.parent.mkdir(exist_ok=True)
        path.write_text(f"[Desktop Entry]\nType=Application\n{text}\n")
    assert list(menu_entries([own, system])) == [(("Notes", "Editor"), ("/my apps/notes", "--new"), "/n")]


def test_a_program_is_started(tmp_path):
    Program(("Toucher",), ("touch", "started"), str(tmp_path)).start()
    assert wait_until((tmp_path / "started").exists)
