"""The docked list of checks. A click on a row selects its element in the model."""

from __future__ import annotations

import math
from collections import Counter
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from .marks import COLOURS, by_global_id
from .settings import language, say

_COLUMNS = ("element", "check", "utilisation", "verdict")
_MOST_ROWS = 2000
_RESHAPING = ("Shape", "Placement", "Material", "IfcType")


class Panel:
    def __init__(self) -> None:
        self.document_name, self._changed = "", False
        self._source_ids: dict[str, list[str]] = {}
        self.headline, self.detail = QtGui.QLabel(), QtGui.QPlainTextEdit()
        self.headline.setTextFormat(QtCore.Qt.PlainText)
        self.headline.setWordWrap(True)
        self.detail.setReadOnly(True)
        self.rows = QtGui.QTreeWidget()
        self.rows.setHeaderLabels([say(f"column.{name}") for name in _COLUMNS])
        self.rows.setRootIsDecorated(False)
        self.rows.currentItemChanged.connect(self._select)
        self.rows.itemClicked.connect(self._select)
        body = QtGui.QWidget()
        column = QtGui.QVBoxLayout(body)
        for widget, stretch in ((self.headline, 0), (self.rows, 3), (self.detail, 1)):
            column.addWidget(widget, stretch)
        self.dock = QtGui.QDockWidget("Opora")
        self.dock.setObjectName("OporaChecks")
        self.dock.setMinimumWidth(400)
        self.dock.setWidget(body)
        FreeCADGui.getMainWindow().addDockWidget(QtCore.Qt.RightDockWidgetArea, self.dock)
        FreeCAD.addDocumentObserver(self)

    def wait_for(self, document: Any) -> None:
        """From now on a change to the document makes its coming results stale."""
        self.tell(say("freecad.running"))
        self.document_name, self._changed = document.Name, False

    def tell(self, text: str, status: str = "") -> None:
        """A message in place of any results."""
        self.document_name = ""
        self.rows.clear()
        self.detail.clear()
        self._head(text, status)

    def show(self, document: Any, results: dict[str, Any]) -> None:
        checks = results["checks"]
        counts = Counter(check["status"] for check in checks if check["waiver"] is None)
        verdict = say(
            f"summary.{results['status']}" if counts else "summary.nothing_checked",
            file=document.Label,
            passed=counts["pass"],
            failed=counts["fail"],
            unchecked=counts["not_checked"],
        )
        self.tell(
            verdict, "not_checked" if results["status"] == "incomplete" else results["status"]
        )
        self.document_name = document.Name
        self._source_ids = _source_ids(results["elements"])
        self.rows.addTopLevelItems([_row(check) for check in checks[:_MOST_ROWS]])
        for number in range(len(_COLUMNS)):
            self.rows.resizeColumnToContents(number)
        warnings = (f["message"] for f in results["findings"] if f["level"] == "warning")
        self.detail.setPlainText("\n".join(warnings))
        if self._changed:
            self._mark_stale()

    def _mark_stale(self) -> None:
        self._changed = True
        self._head(say("freecad.stale"), "not_checked")

    def slotChangedObject(self, thing: Any, name: str) -> None:
        if name in _RESHAPING:
            self.slotDeletedObject(thing)

    def slotDeletedObject(self, thing: Any) -> None:
        if thing.Document.Name == self.document_name:
            self._mark_stale()

    def _head(self, text: str, status: str) -> None:
        colour = f"color: {_colour(status).name()};" if status else ""
        self.headline.setStyleSheet(f"font-weight: bold; {colour}")
        self.headline.setText(text)
        self.dock.show()

    def _select(self, row: Any, _: object) -> None:
        document = FreeCAD.listDocuments().get(self.document_name)
        if row is None or document is None:
            return
        self.detail.setPlainText(row.data(0, QtCore.Qt.UserRole))
        objects = by_global_id(document)
        FreeCADGui.Selection.clearSelection()
        for source_id in self._source_ids.get(row.text(0), ()):
            if source_id in objects:
                FreeCADGui.Selection.addSelection(objects[source_id])


def _source_ids(elements: list[dict[str, Any]]) -> dict[str, list[str]]:
    """An element's own, and those of the elements that are part of it."""
    found = {element["id"]: list(element["source_ids"]) for element in elements}
    for element in elements:
        if element["part_of"]:
            found[element["part_of"]] += element["source_ids"]
    return found


def _row(check: dict[str, Any]) -> Any:
    used, verdict = check["utilisation"], say(f"status.{check['status']}")
    # Rounded up, so that a failure never reads as 1.00.
    shown = "-" if used is None else _decimal(f"{math.ceil(used * 100 - 1e-9) / 100:.2f}")
    verdict = verdict if check["waiver"] is None else say("status.waived", status=verdict)
    row = QtGui.QTreeWidgetItem([check["element"], say(f"check.{check['id']}"), shown, verdict])
    row.setForeground(len(_COLUMNS) - 1, _colour(check["status"]))
    lines = [check["message"], (check.get("advice") or {}).get("message")]
    if check["demand"] is not None and check["capacity"] is not None:
        demand, capacity = (_decimal(f"{check[name]:.6g}") for name in ("demand", "capacity"))
        unit = say(f"unit.{check['unit']}")
        lines.insert(0, say("freecad.figures", demand=demand, capacity=capacity, unit=unit))
    if check["missing"]:
        lines.append(f"{say('summary.to_type')}: {', '.join(check['missing'])}")
    row.setData(0, QtCore.Qt.UserRole, "\n".join(filter(None, lines)))
    return row


def _decimal(number: str) -> str:
    return number.replace(".", ",") if language() == "ru" else number


def _colour(status: str) -> Any:
    return QtGui.QColor.fromRgbF(*COLOURS[status]).darker(115)
