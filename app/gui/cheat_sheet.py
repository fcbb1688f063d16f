"""Shows the cheat sheet, and prints it on one page."""

from PySide6.QtGui import QFont, QPainter, QTextDocument
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QDialog, QTextBrowser

from app.gui.session import Session
from app.gui.widgets.banner import Banner
from app.gui.widgets.layouts import STRETCH, column, row
from app.gui.widgets.text import button
from app.gui.widgets.window import Window
from app.help.cheat_sheet import sheet_html

_PRINTED_WIDTH, _PRINTED_FONT = 900, 13  # pixels, before the page is scaled to the paper


class CheatSheet(Window):
    def __init__(self, session: Session) -> None:
        super().__init__("Cheat sheet")
        self._session = session
        self._html = ""
        self.page = QTextBrowser()
        self.page.setAccessibleName("Cheat sheet")
        self.message = Banner()
        buttons = row(button("&Print…", self._ask_to_print, primary=True), STRETCH, button("Close", self.close))
        self.fill(column(self.page, self.message, buttons, grow=self.page), 920, 620)
        self.page.setFocus()
        self.appeared.connect(self._make)

    def print_on(self, printer: QPrinter) -> None:
        document, font = QTextDocument(), QFont(self.font())
        font.setPixelSize(_PRINTED_FONT)
        document.setDefaultFont(font)
        document.setHtml(self._html)
        document.setTextWidth(_PRINTED_WIDTH)
        painter = QPainter()
        if not painter.begin(printer):
            self.message.complain("The page could not be printed. Check the printer, or the file's folder.")
            return
        scale = min(printer.width() / document.size().width(), printer.height() / document.size().height())
        painter.scale(scale, scale)
        document.drawContents(painter)
        painter.end()

    def _make(self) -> None:
        library, wake_phrase = self._session.library, self._session.settings.wake_phrase
        self.message.clear()
        self._session.files.run(lambda: sheet_html(library, wake_phrase), self._show, self.message.complain)

    def _show(self, html: str) -> None:
        self._html = html
        self.page.setHtml(html)

    def _ask_to_print(self) -> None:
        printer = QPrinter()
        printer.setDocName("demivox cheat sheet")
        dialog = QPrintDialog(printer, self)
        dialog.accepted.connect(lambda: self.print_on(printer))
        dialog.finished.connect(dialog.deleteLater)
        QDialog.open(dialog)  # its own `open` wants a slot by name
