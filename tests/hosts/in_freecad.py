"""Runs inside FreeCAD's window: builds a block, checks it, removes a wall and checks again."""

import json
import os
import time
import traceback
from pathlib import Path

import Arch
import Draft
import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

FOLDER = Path(os.environ["TEST_FOLDER"])
STOREY_MM = 3300
WALLS = {
    "West": ((0, 3000), (0, 9000)),
    "East": ((18000, 3000), (18000, 9000)),
    "South": ((6000, 0), (12000, 0)),
}


def built():
    document = FreeCAD.newDocument("Block")
    floors = []
    for number in range(4):
        z = number * STOREY_MM
        members = []
        for name, ends in WALLS.items():
            line = Draft.make_line(*(FreeCAD.Vector(x, y, z) for x, y in ends))
            members.append(Arch.makeWall(line, width=200, height=STOREY_MM - 200, align="Center"))
            members[-1].Label = f"{name} {number + 1}"
        corners = [(0, 0), (18000, 0), (18000, 12000), (0, 12000)]
        outline = Draft.make_wire(
            [FreeCAD.Vector(x, y, z + STOREY_MM - 200) for x, y in corners], closed=True, face=True
        )
        slab = Arch.makeStructure(outline, height=200)
        slab.IfcType, slab.Normal = "Slab", FreeCAD.Vector(0, 0, 1)
        floors.append(Arch.makeFloor(name=f"Этаж {number + 1}"))
        floors[-1].Placement.Base.z = z
        floors[-1].addObjects([*members, slab])
    Arch.makeBuilding(floors)
    document.recompute()
    document.saveAs(str(FOLDER / "Блок.FCStd"))
    return document


def run(command):
    """Returns how often the window answered while Opora worked."""
    from opora_workbench import workbench

    FreeCADGui.runCommand(command)
    turns = 0
    while workbench.is_busy():
        FreeCADGui.updateGui()
        time.sleep(0.05)
        turns += 1
    return turns


def walls_of(document):
    return {
        wall.Label: {
            "status": getattr(wall, "OporaStatus", None),
            "check": getattr(wall, "OporaGoverningCheck", None),
            "colour": [round(part, 2) for part in wall.ViewObject.ShapeColor[:3]],
        }
        for wall in document.Objects
        if getattr(wall, "IfcType", "") == "Wall"
    }


def scenario(seen):
    from opora_workbench import workbench

    document = built()
    FreeCADGui.activateWorkbench("OporaWorkbench")
    panel, window = workbench.panel(), FreeCADGui.getMainWindow()
    window.setGeometry(0, 0, 1400, 850)
    seen["own"] = walls_of(document)
    seen["turns"] = run("Opora_Check")
    seen["first"], seen["first_headline"] = walls_of(document), panel.headline.text()

    (row,) = panel.rows.findItems("D1", QtCore.Qt.MatchExactly)
    panel.rows.setCurrentItem(row)
    seen["selected"] = sorted(thing.Label for thing in FreeCADGui.Selection.getSelection())
    FreeCADGui.activeDocument().activeView().viewIsometric()
    FreeCADGui.SendMsgToActiveView("ViewFit")
    for _ in range(20):
        FreeCADGui.updateGui()
        time.sleep(0.05)
    QtGui.QApplication.primaryScreen().grabWindow(window.winId()).save(str(FOLDER / "window.png"))
    FreeCADGui.Selection.clearSelection()

    document.removeObject(document.getObjectsByLabel("South 1")[0].Name)
    seen["changed_headline"] = panel.headline.text()
    run("Opora_Check")
    seen["second"], seen["second_headline"] = walls_of(document), panel.headline.text()

    (FOLDER / "Блок.opora.toml").write_text("[site\n")
    run("Opora_Check")
    seen["refused"], seen["refused_headline"] = walls_of(document), panel.headline.text()

    opened = []
    workbench._open = lambda path: opened.append(path.name)
    (FOLDER / "Блок.opora.toml").unlink()
    for command in ("Opora_EditProject", "Opora_Check", "Opora_ShowReport", "Opora_ClearMarks"):
        run(command)
    seen["opened"], seen["cleared"] = opened, walls_of(document)


def main():
    seen = {}
    try:
        scenario(seen)
    except Exception:
        seen["error"] = traceback.format_exc()
    (FOLDER / "seen.json").write_text(json.dumps(seen))
    os._exit(0)


QtCore.QTimer.singleShot(0, main)
