"""Has Maven build the agent and the bridge and fetch the chart library, which a wheel carries."""

import shutil
import subprocess
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class MavenHook(BuildHookInterface[Any]):
    """Runs before each wheel is packed, editable ones included."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        maven = shutil.which("mvn")
        if maven is None:
            raise SystemExit("Building jextant needs Maven and a JDK 17+; `mvn` is not on PATH.")
        command = [maven, "--batch-mode", "--quiet", "-Dmaven.test.skip", "package"]
        subprocess.run(command, cwd=self.root, check=True)
