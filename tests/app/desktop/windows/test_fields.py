"""A field inside a page, behind stand-ins for UI Automation's ranges. This runs on any platform."""

from contextlib import nullcontext
from types import SimpleNamespace

import pytest

from app.desktop.fields import Around
from app.desktop.interface import FocusedWindow
from app.desktop.windows.automation import ControlType, Property
from app.desktop.windows.fields import AutomationFields
from engine.editing.field import FieldKind

PAGE = "Heading\nSee the site now\nFooter"
FIELD, LINK = (8, 24), (12, 20)


class Range:
    """As in a browser, it can be moved out of its field."""

    def __init__(self, start, end):
        self.edges = [start, end]

    def Clone(self):
        return Range(*self.edges)

    def GetText(self, most):
        return PAGE[slice(*self.edges)][: most if most >= 0 else None]

    def GetAttributeValue(self, name):
        return False

    def CompareEndpoints(self, edge, other, other_edge):
        return self.edges[edge] - other.edges[other_edge]

    def MoveEndpointByRange(self, edge, other, other_edge):
        self._move(edge, other.edges[other_edge])

    def MoveEndpointByUnit(self, edge, unit, count):
        self._move(edge, min(max(self.edges[edge] + count, 0), len(PAGE)))

    def GetChildren(self):
        return array(SimpleNamespace(CurrentControlType=ControlType.Hyperlink))

    def _move(self, edge, place):
        self.edges[edge] = place
        if self.edges[0] > self.edges[1]:
            self.edges = [place, place]


def array(element):
    return SimpleNamespace(Length=1, GetElement=lambda index: element)


def read(selection=(24, 24), *, around=Around.CARET, reach=100, **facts):
    facts = {"ControlType": ControlType.Edit, "IsTextPatternAvailable": True, "RuntimeId": (42, 7)} | facts
    facts.setdefault("AriaProperties", "readonly=false;multiline=false")
    pattern = SimpleNamespace(
        DocumentRange=Range(*FIELD),
        GetSelection=lambda: array(Range(*selection)),
        RangeFromChild=lambda child: Range(*LINK),
    )
    element = SimpleNamespace(
        GetCachedPropertyValueEx=lambda number, _: facts.get(Property(number).name),
        GetCurrentPattern=lambda number: SimpleNamespace(QueryInterface=lambda interface: pattern),
    )
    automation = SimpleNamespace(
        client=SimpleNamespace(GetFocusedElementBuildCache=lambda cache: element),
        cache=None,
        library=SimpleNamespace(IUIAutomationTextPattern=None),
        unless_refused=nullcontext,
    )
    return AutomationFields(automation).read(FocusedWindow(1), around, reach)


def test_a_one_line_field_is_not_taken_for_its_page():
    field = read()
    assert (field.kind, field.before, field.after, field.start) == (FieldKind.LINE, "See the site now", "", 0)
    assert not (field.is_cut_before or field.is_cut_after) and field.identity == (42, 7)
    assert (read(reach=3).text, read(reach=3).is_cut_before) == ("now", True)


@pytest.mark.parametrize(
    ("facts", "kind"),
    [
        ({"IsPassword": True}, FieldKind.PASSWORD),
        ({"ControlType": ControlType.Button}, FieldKind.NO_TEXT),
        ({"IsValuePatternAvailable": True, "ValueIsReadOnly": True}, FieldKind.NO_TEXT),
        ({"ClassName": "TermControl"}, FieldKind.TERMINAL),
        ({"ClassName": "XLSpreadsheetCell"}, FieldKind.CELL),
        ({"IsTextPatternAvailable": False, "ControlType": ControlType.Document}, FieldKind.UNKNOWN),
    ],
)
def test_the_text_of_other_controls_is_not_read(facts, kind):
    assert (read(**facts).kind, read(**facts).text) == (kind, "")


def test_links_and_a_cut_selection_are_told(monkeypatch):
    field = read(FIELD, AriaProperties="multiline=true")
    assert [field.text[start:end] for start, end in field.links] == ["the site"]
    assert (field.kind, field.is_selection_cut, field.takes_tab) == (FieldKind.PROSE, False, False)
    monkeypatch.setattr("app.desktop.windows.fields.LONGEST_SELECTION", 7)
    assert (read(FIELD).selected, read(FIELD).is_selection_cut) == ("See the", True)
