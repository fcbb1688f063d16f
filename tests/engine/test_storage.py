from pathlib import Path

from engine.storage import write_atomically


def test_a_file_that_another_program_holds_for_a_moment_is_still_replaced(tmp_path, monkeypatch):
    refusals, replace = [PermissionError(), PermissionError()], Path.replace

    def as_on_windows(new, old):
        if refusals:
            raise refusals.pop()
        return replace(new, old)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    write_atomically(tmp_path / "settings.json", b"new")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"new"]
