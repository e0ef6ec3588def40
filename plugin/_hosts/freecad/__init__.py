"""The FreeCAD workbench. It is copied as `opora_workbench`, and runs on Python 3.8 and later."""
