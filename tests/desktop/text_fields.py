"""Real programs, each showing a given text in a field that has the focus, with the caret at its end."""

import html
import os
import sys
from pathlib import Path

import pytest

from tests.desktop.processes import require
from tests.desktop.programs import Site, start_browser, start_office, start_program

PROGRAMS = "mousepad", "writer", "qt", "textarea", "rich editor"
_BOX_ALONE = """
import sys
from PySide6.QtWidgets import QApplication, QPlainTextEdit
application, box = QApplication([]), QPlainTextEdit(sys.argv[1], windowTitle="letter")
box.resize(600, 400)
box.show()
application.exec()
"""
_DOCUMENT = """<?xml version="1.0"?>
<office:document xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0" office:version="1.2"
 xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0" xmlns:xlink="http://www.w3.org/1999/xlink"
 xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0" office:mimetype="application/vnd.oasis.opendocument.text">
<office:body><office:text>{}</office:text></office:body></office:document>"""


def writer_document(body):
    return _DOCUMENT.format(body)


def open_field(desktop, program, text, stack):
    """`stack` is an ExitStack."""
    lines = [html.escape(line) for line in text.split("\n")]
    if program == "mousepad":
        require(mousepad="mousepad")
        (desktop.folder / "letter.txt").write_text(text)
        start_program(desktop, "letter.txt", "mousepad", "--disable-server", "letter.txt")
    elif program == "writer":
        (desktop.folder / "letter.fodt").write_text(writer_document("".join(f"<text:p>{x}</text:p>" for x in lines)))
        start_office(desktop, desktop.folder / "letter.fodt")
    elif program == "gtk4":
        if not (root := os.environ.get("DEMIVOX_DESKTOPS_ROOT")):
            pytest.skip("a GTK that refuses selections is run by .ci/desktops")
        script = Path(__file__).with_name("gtk_editor.py").read_text()
        command = "chroot", root, "/usr/bin/python3", "-c", script, "letter", text
        start_program(desktop, "letter", *command, GSK_RENDERER="cairo")
    elif program == "a box alone":
        start_program(desktop, "letter", sys.executable, "-c", _BOX_ALONE, text)
    elif program == "qt":
        desktop.editor(text=text)
    else:
        body = f"<textarea autofocus rows=20 cols=80>{html.escape(text)}</textarea>"
        if program == "rich editor":
            paragraphs = "".join(f"<div>{line or '<br>'}</div>" for line in lines)
            paragraphs = paragraphs.replace("Monday", "<a href=/day>Monday</a>").replace("old", "<i>old</i>")
            body = f"<div contenteditable autofocus style='height:25em;overflow:auto'>{paragraphs}</div>"
        stack.callback((site := Site("Letter", body)).close)
        start_browser(desktop, site, "firefox" if program == "firefox" else "chromium")
    desktop.run("xdotool", "sleep", "1", "key", "ctrl+End")


def clipboard(desktop, kind="UTF8_STRING"):
    require(xclip="xclip")
    return desktop.run("xclip", "-o", "-selection", "clipboard", "-t", kind, check=False)
