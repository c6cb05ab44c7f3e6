"""Opens the libraries that a war or a Spring Boot jar holds, within the limits of its input."""

from dataclasses import dataclass

from jextant_bytecode.archives.container import Container
from jextant_bytecode.archives.jars import Jar
from jextant_bytecode.archives.limits import MAX_NESTED_JARS, Budget, LimitError, check_depth
from jextant_bytecode.archives.spool import Spool
from jextant_bytecode.archives.units import libraries
from jextant_bytecode.errors import InputError


@dataclass(frozen=True)
class Nesting:
    budget: Budget
    spool: Spool

    def open_libraries(self, top: Container) -> dict[str, Jar]:
        """By their names in `top`, in class path order."""
        nested = {}
        for name in libraries(top):
            nested[name] = self._open(top, name)
            self._measure(nested[name], depth=2)
        return nested

    def _open(self, container: Container, name: str) -> Jar:
        jar = Jar(self.spool.add(container.chunks(name)), container.locate(name), self.budget)
        jar.check()
        return jar

    def _measure(self, jar: Jar, depth: int) -> None:
        """A library's own libraries are on no class path, so only the limits apply to them."""
        for name in libraries(jar):
            check_depth(jar.locate(name), "jars", depth, MAX_NESTED_JARS)
            try:
                self._measure(self._open(jar, name), depth + 1)
            except LimitError:
                raise
            except InputError:
                continue
