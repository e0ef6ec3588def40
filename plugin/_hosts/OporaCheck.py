"""An IfcPatch recipe. `opora install ifcpatch` copies it, and fills in `LAUNCH`."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
from collections import Counter
from logging import Logger
from pathlib import Path
from typing import Any

import ifcopenshell

LAUNCH = {"python": sys.executable, "path": ""}


class Patcher:
    def __init__(self, file: Any, logger: Logger, project: str = "", lang: str = "en"):
        """Check the structure with Opora, and give each element the set Opora_Results

        :param project: The project file, with the loads, materials and site.
        :param lang: The language of the messages in the log: en or ru.

        Example:

        .. code:: python

            ifcpatch.execute({"file": model, "recipe": "OporaCheck", "arguments": ["a.opora.toml"]})
        """
        self.file, self.logger, self.project, self.lang = file, logger, project, lang

    def patch(self) -> None:
        """Refused input raises, so that a pipeline never goes on with a model left unchecked."""
        with tempfile.TemporaryDirectory() as scratch:
            model = Path(scratch) / "model.ifc"
            self.file.write(str(model))
            self.results = self._checked(model)
            annotated = (Path(scratch) / "model.annotated.ifc").read_text(encoding="utf-8")
        self.file_patched = ifcopenshell.file.from_string(annotated)
        for finding in self.results["findings"]:
            if finding["level"] == "warning":
                self.logger.warning("Opora: %s", finding["message"])
        counts = Counter(check["status"] for check in self.results["checks"])
        report = self.logger.info if self.results["status"] == "pass" else self.logger.warning
        report("Opora: %s %s", self.results["status"], dict(counts))

    def _checked(self, model: Path) -> Any:
        command = [LAUNCH["python"], "-m", "opora.plugin", "check", str(model), "--json"]
        command += ["--formats=ifc", f"--out={model.parent}", f"--lang={self.lang}"]
        command += [f"--project={self.project}"] if self.project else []
        environment = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "OPORA"))}
        done = subprocess.run(
            command,
            capture_output=True,
            env=environment | {"PYTHONPATH": LAUNCH["path"]},
            check=False,
        )
        results = json.loads(done.stdout or "{}")
        if "status" not in results:
            cause = results.get("error", {}).get("message") or done.stderr.decode(errors="replace")
            raise RuntimeError(f"Opora: {cause}")
        return results
