"""Rows, columns and cards, with the same spacing everywhere."""

from PySide6.QtWidgets import QBoxLayout, QFormLayout, QFrame, QHBoxLayout, QLayout, QVBoxLayout, QWidget

from app.gui.widgets.text import caption

STRETCH = None
Item = QWidget | QLayout | None


def row(*items: Item, grow: Item = None) -> QBoxLayout:
    """`grow` is the item that takes the spare room."""
    return _fill(QHBoxLayout(), items, grow, 8)


def column(*items: Item, grow: Item = None, spacing: int = 12) -> QBoxLayout:
    return _fill(QVBoxLayout(), items, grow, spacing)


def form(*fields: tuple[str, QWidget] | tuple[str, QWidget, QLayout]) -> QFormLayout:
    """Each field is a caption and its control, and then the layout around the control if it has one."""
    layout = QFormLayout()
    layout.setHorizontalSpacing(16)
    layout.setVerticalSpacing(10)
    layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    for field in fields:
        add_field(layout, field[0], field[1], field[-1])
    return layout


def add_field(layout: QFormLayout, title: str, control: QWidget, around: QWidget | QLayout) -> None:
    label = caption(title, control)
    control.ensurePolished()
    label.setFixedHeight(control.sizeHint().height())
    label.setMinimumWidth(max(7 * label.fontInfo().pixelSize(), label.sizeHint().width()))
    layout.addRow(label, around)


def card(layout: QLayout) -> QFrame:
    frame = QFrame()
    frame.setObjectName("card")
    layout.setContentsMargins(16, 14, 16, 14)
    frame.setLayout(layout)
    return frame


def page(layout: QLayout) -> QWidget:
    widget = QWidget()
    layout.setContentsMargins(0, 0, 0, 0)
    widget.setLayout(layout)
    return widget


def _fill(layout: QBoxLayout, items: tuple[Item, ...], grow: Item, spacing: int) -> QBoxLayout:
    layout.setSpacing(spacing)
    for item in items:
        stretch = 1 if item is grow else 0
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item, stretch)
        else:
            layout.addWidget(item, stretch)
    return layout
