"""Writes the table at the end of docs/settings.md: `python -m app.settings.manual`."""

import json
from pathlib import Path

from app.settings.row import Row
from app.settings.table import ROWS

PAGE = Path(__file__).parents[2] / "docs" / "settings.md"
_HEADER = "| in the window | in the file | default | meaning | on the command line |\n|---|---|---|---|---|\n"


def with_table(page: str) -> str:
    return page.partition(_HEADER)[0] + _HEADER + "".join(_line(name, row) for name, row in ROWS.items())


def _line(name: str, row: Row) -> str:
    label = row.control.label.replace("&", "") if row.control else ""
    meaning = f"{row.meaning} It is {row.allowed}." if row.range or row.choices else row.meaning
    flag = f"`{row.flag.name}` of {', '.join(row.flag.commands)}" if row.flag else ""
    return f"| {label} | `{name}` | `{json.dumps(row.default)}` | {meaning} | {flag} |\n"


if __name__ == "__main__":
    PAGE.write_text(with_table(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
