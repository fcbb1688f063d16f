"""One page of text, in programs that do not show it to accessibility."""

import json
import sys
import time
from contextlib import closing

from tests.desktop.processes import require
from tests.desktop.programs import Site, start_browser, start_program

PAGE = """The committee met on Thursday evening to discuss the harbour budget
Several members questioned the travel expenses of the previous winter
Margaret presented drawings for a wooden bridge across the northern river
Engineers warned that heavy weather could delay delivery until September
A local company offered cheaper materials and promised careful inspection
Residents complained about traffic noise near the library and the hospital
The treasurer explained that insurance payments had doubled since January
Volunteers will collect signatures outside the station every Saturday morning
Teachers requested another minibus for swimming lessons and museum visits
Nobody objected when the chairman proposed planting twenty apple trees
Questions about parking permits should reach the secretary before Friday
The next meeting begins at seven in the village hall behind the bakery"""
TK = """
import sys, tkinter
root = tkinter.Tk(); root.title("minutes")
text = tkinter.Text(root, font=("DejaVu Sans", 11), fg=sys.argv[2], bg=sys.argv[3], width=80, spacing1=6)
text.insert("end", sys.argv[1]); text.pack(); root.mainloop()
"""
PDF = """
import sys
from PySide6.QtGui import QGuiApplication, QPdfWriter, QTextDocument
application = QGuiApplication(["pdf", "-platform", "offscreen"])
QTextDocument(sys.argv[1]).print_(QPdfWriter(sys.argv[2]))
"""
CANVAS = """<body style="margin:0"><canvas id=page width=1000 height=500></canvas><script>
const lines = %s, pen = page.getContext("2d");
pen.fillStyle = "%s"; pen.fillRect(0, 0, 1000, 500); pen.fillStyle = "%s"; pen.font = "16px sans-serif";
lines.forEach((line, at) => pen.fillText(line, 20, 30 * at + 22));
page.ondblclick = event => fetch(lines[Math.floor(event.offsetY / 30)].split(" ").find(
    (_, at, words) => event.offsetX <= 20 + pen.measureText(words.slice(0, at + 1).join(" ")).width));
</script>"""


def show_page(program, is_dark, desktop, stack):
    """Returns a function that tells the word that was last double-clicked."""
    ink, paper = ("#dddddd", "#202020") if is_dark else ("black", "white")
    if program == "canvas":
        site = stack.enter_context(closing(Site("minutes", CANVAS % (json.dumps(PAGE.split("\n")), paper, ink))))
        start_browser(desktop, site)
        return lambda: "".join(site.visited[-1:]).lstrip("/")
    if program == "xterm":
        (desktop.folder / "page").write_text(PAGE)
        colours = "-fg", ink, "-bg", paper, "-fa", "DejaVu Sans Mono", "-fs", "10"
        start_program(desktop, "minutes", "xterm", "-T", "minutes", *colours, "-e", "cat page; sleep 9999")
    elif program == "Tk":
        start_program(desktop, "minutes", "/usr/bin/python3", "-c", TK, PAGE, ink, paper)
    else:
        require(evince="evince")
        desktop.run(sys.executable, "-c", PDF, PAGE, desktop.folder / "minutes.pdf")
        start_program(desktop, "minutes", "evince", "minutes.pdf")
        desktop.run("xdotool", "getactivewindow", "windowsize", "1100", "700", "sleep", "2")
        if is_dark:
            desktop.run("xdotool", "key", "ctrl+i")
    time.sleep(2)  # nothing tells when it has drawn the page
    return lambda: desktop.run("xclip", "-o", "-selection", "primary", check=False).strip()
