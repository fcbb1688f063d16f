"""A real spreadsheet, with injected words."""

import re

from tests.desktop.processes import wait_until
from tests.desktop.programs import start_accessibility, start_office
from tests.desktop.speaking import User
from tests.dictionaries.test_in_programs import EMPTY_SHEET


def rows_in(sheet):
    rows = re.findall(r"(?s)<table:table-row.*?</table:table-row>", sheet.read_text())
    return [re.findall("<text:p>(.*?)</text:p>", row) for row in rows]


def test_a_table_with_a_sum_is_filled_in_and_gets_and_loses_a_row(desktop):
    def wait_for_rows(*rows):
        user.say("save")
        wait_until(lambda: rows_in(sheet)[: len(rows)] == list(rows), 20, lambda: rows_in(sheet))

    start_accessibility(desktop)
    sheet = desktop.folder / "sheet.fods"
    sheet.write_text(EMPTY_SHEET)
    start_office(desktop, sheet)
    user = User(desktop, "listen")

    user.say("say <Item> next cell say <Count> next cell say <Price> enter")
    user.say("say <Apples> next cell number twelve next cell number three enter")
    user.say("say <Pears> next cell number seven next cell number four enter")
    user.say("say <Plums> next cell number twenty next cell number two enter")
    user.say("go to cell b five", "equals sum of b two to b four enter")
    head, apples, pears = ["Item", "Count", "Price"], ["Apples", "12", "3"], ["Pears", "7", "4"]
    wait_for_rows(head, apples, pears, ["Plums", "20", "2"], ["39"])

    user.say("go to cell alpha four", "delete this row", "go to cell a two", "insert a row")
    wait_for_rows(head, [], apples, pears, ["19"])
    user.say("select b three through c three", "clear cells", "go to cell c one", "delete column")
    wait_for_rows(head[:2], [], ["Apples"], pears[:2], ["7"])
