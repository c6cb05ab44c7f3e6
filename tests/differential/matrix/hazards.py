"""Reads the programs in `hazards/`. Each is laid over `Skeleton.java`, which has a hot site for
every rewrite. Its classes replace those of the same name, and its first comments say:

| Row | Which of `ROWS` it is about |
| Shows | Text that it prints at every site, so the hazard has not been lost |
| Refused | Rewrites that must not be made, and the safety check that forbids them |
| Untouchable | A rewrite that the hazard cannot reach, and why |
| Header, Members | The head and more members of each class with sites, whose name is HOST |
| Modifiers, First | The modifiers and the first statement of each site's method |
| Other package | Classes that go in a package of their own |
"""

import re
from pathlib import Path

from tests.support.builds import REWRITES

ROWS = (
    "Class initialization",
    "Serialization",
    "Reflection",
    "Caller-sensitive code, stack walking",
    "synchronized",
    "Package-private methods",
    "Private, protected and nestmate access; modules",
    "Default methods, super calls, bridges",
    "Null receivers",
    "Handlers in inlined code",
    "Memory model",
    "Final fields",
    "Sealed types, records, enums",
    "Late subclasses, proxies, mocks",
    "Optional dependencies",
    "Two loaders, one class name",
)
_HERE = Path(__file__).parent
_HOSTS = ("Sites", "Shared")
_CLASS = re.compile(
    r"^(?:[a-z]+ )*?(?:class|interface|record) (\w+)[^\n]*(?:\{\}$|\{$.*?^\}$)", re.M | re.S
)


class Hazard:
    def __init__(self, file):
        self.name, self.root, self._text = file.stem, file.stem.lower(), file.read_text()
        self.row, self.shows = self._said("Row"), self._said("Shows")
        self.refused = self._cells("Refused", "by")
        self.untouchable = self._cells("Untouchable", "since")

    def _said(self, key):
        return " ".join(self._lines(key))

    def _lines(self, key):
        """The formatter wraps a long comment."""
        found = re.findall(rf"^// {key}: (.*(?:\n// (?![A-Z][a-z ]+: ).*)*)", self._text, re.M)
        return [each.replace("\n//", "") for each in found]

    def _cells(self, key, word):
        pairs = [line.split(f", {word} ") for line in self._lines(key)]
        cells = {name: why for names, why in pairs for name in names.split()}
        assert cells.keys() <= set(REWRITES), self.name
        return cells

    def sources(self):
        """A file for each class."""
        text = (_HERE / "Skeleton.java").read_text() + self._text
        others = self._said("Other package").split()
        packages = [self.root, *[f"{self.root}.other"] * bool(others)]
        imports = [*re.findall(r"^import .*", text, re.M), "import harness.Mirror;"]
        imports += [f"import {package}.*;" for package in packages]
        files = {}
        for name, code in {match[1]: match[0] for match in _CLASS.finditer(text)}.items():
            package, code = packages[name in others], self._host(name, code)
            path = f"{package.replace('.', '/')}/{name}.java"
            files[path] = "\n".join([f"package {package};", *imports, code])
        return files

    def _host(self, name, code):
        if name not in _HOSTS:
            return code
        code = code.replace(f"public class {name}", self._said("Header") or "public class HOST")
        return re.sub(r"/\*(\w+)\*/", lambda key: self._said(key[1]), code).replace("HOST", name)


HAZARDS = [Hazard(file) for file in sorted((_HERE / "hazards").glob("*.java"))]
