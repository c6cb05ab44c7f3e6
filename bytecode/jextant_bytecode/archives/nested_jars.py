"""Opens the libraries that a war or a Spring Boot jar holds, within the limits of its input."""

from dataclasses import dataclass

from jextant_bytecode.archives.container import Container
from jextant_bytecode.archives.jars import Jar
from jextant_bytecode.archives.limits import MAX_NESTED_JARS, LimitError, Quota, check_depth
from jextant_bytecode.archives.spool import Spool
from jextant_bytecode.archives.units import libraries
from jextant_bytecode.errors import InputError


@dataclass(frozen=True)
class NestedJars:
    quota: Quota
    spool: Spool

    def open_libraries(self, top: Container) -> dict[str, Jar]:
        """The nested jars by their names in `top`, in class path order."""
        nested = {}
        for name in libraries(top):
            nested[name] = self._open(top, name)
            self._measure(nested[name], depth=2)
        return nested

    def _open(self, container: Container, name: str) -> Jar:
        jar = Jar(self.spool.add(container.chunks(name)), container.locate(name), self.quota)
        jar.check()
        return jar

    def _measure(self, jar: Jar, depth: int) -> None:
        """Charges a library's own nested jars to the quota. They are on no class path."""
        for name in libraries(jar):
            check_depth(jar.locate(name), "jars", depth, MAX_NESTED_JARS)
            try:
                self._measure(self._open(jar, name), depth + 1)
            except LimitError:
                raise
            except InputError:
                continue
