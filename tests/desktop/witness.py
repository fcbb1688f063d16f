"""Tells what a program's document holds, with none of demivox's code. The system's own Python runs it.

`witness.py writer PIPE` asks LibreOffice itself, through UNO; `witness.py accessible NAME` asks through pyatspi.
Each line of input is JSON: `null` asks, and a text replaces the document, with the cursor at its end. Each answer is
a line of JSON: the text, and the start and the end of the selection.
"""

import json
import sys
import time


class Writer:
    def __init__(self, pipe):
        import uno

        local = uno.getComponentContext()
        resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
        office = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
        desktop = office.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", office)
        self._document = desktop.getComponents().createEnumeration().nextElement()
        self._text = self._document.getText()

    def read(self):
        selection = self._document.getCurrentController().getViewCursor()
        ends = sorted(self._offset_of(end) for end in (selection.getStart(), selection.getEnd()))
        return [self._text.getString(), *ends]

    def replace(self, text):
        self._text.setString("")
        self._text.insertString(self._text.getEnd(), text.replace("\n", "\r"), False)  # "\r" ends a paragraph
        self._document.getCurrentController().getViewCursor().gotoRange(self._text.getEnd(), False)

    def _offset_of(self, place):
        before = self._text.createTextCursorByRange(self._text.getStart())
        before.gotoRange(place, True)
        return len(before.getString())


class Accessible:
    def __init__(self, name):
        import pyatspi

        def is_document(node):
            states = node.getState()
            return all(map(states.contains, (pyatspi.STATE_EDITABLE, pyatspi.STATE_MULTI_LINE, pyatspi.STATE_FOCUSED)))

        self._node = None
        while self._node is None:
            time.sleep(0.2)
            for program in pyatspi.Registry.getDesktop(0):
                if name in program.name.lower():
                    self._node = pyatspi.findDescendant(program, is_document)

    def read(self):
        text = self._node.queryText()
        ends = sorted(text.getSelection(0)) if text.getNSelections() else []
        if not ends or ends[0] == ends[1]:
            ends = [text.caretOffset] * 2
        return [text.getText(0, text.characterCount).replace("\u2029", "\n"), *ends]

    def replace(self, text):
        self._node.queryEditableText().setTextContents(text)
        self._node.queryText().setCaretOffset(len(text))


if __name__ == "__main__":
    document = {"writer": Writer, "accessible": Accessible}[sys.argv[1]](sys.argv[2])
    for line in sys.stdin:
        if (new_text := json.loads(line)) is not None:
            document.replace(new_text)
        print(json.dumps(document.read()), flush=True)
