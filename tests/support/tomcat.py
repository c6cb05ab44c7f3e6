"""Embedded Tomcat with the web application of hosts/tomcat/. The `tomcat` fixture builds it.

with tomcat.serving(tmp_path, jdk=jdk) as server, shoppers(server) as load:
    load.wait()  # server.process.pid and server.port are there to be used
"""

from dataclasses import dataclass
from pathlib import Path

from tests.support.jvm import DEFAULT_JDK, class_path, java_command, javac
from tests.support.maven import maven
from tests.support.web import Load, serving
from tests.support.zips import jdk_tool

SOURCES = Path(__file__).parent.parent / "hosts" / "tomcat"
# As in catalina.sh: Tomcat needs these to look for leaks when it stops an application.
_OPENED = (
    *("java.base/java.lang", "java.base/java.io", "java.base/java.util"),
    *("java.base/java.util.concurrent", "java.rmi/sun.rmi.transport"),
)


@dataclass(frozen=True)
class Tomcat:
    """`core` is Tomcat's own jar. The site `shop.PriceServlet.price` has four receiver classes."""

    class_path: str
    core: Path
    war: Path

    def serving(self, folder, *options, jdk=DEFAULT_JDK):
        """A context manager for the `Server`, whose JVM gets `options`."""
        return serving(self.command(folder / "tomcat", self.war, *options, jdk=jdk), folder)

    def command(self, base, war, *options, jdk=DEFAULT_JDK):
        """`base` is the folder that Tomcat works in."""
        opens = [f"--add-opens={package}=ALL-UNNAMED" for package in _OPENED]
        main = ["-cp", self.class_path, "server.Server", base, war]
        return java_command(*opens, *options, *main, jdk=jdk)


def build_tomcat(folder):
    maven(SOURCES / "pom.xml", outputDirectory=folder / "lib")
    jars = sorted((folder / "lib").glob("*.jar"))
    options = ["-proc:none", "-cp", class_path(*jars)]
    server = javac(SOURCES / "server", folder / "server", *options)
    javac(SOURCES / "shop", folder / "shop" / "WEB-INF" / "classes", *options)
    war = folder / "shop.war"
    # Unlike `make_jar`, this writes entries for the folders, which Tomcat needs.
    jdk_tool("jar", "--create", "--file", war, "-C", folder / "shop", ".")
    return Tomcat(class_path(server, *jars), folder / "lib" / "tomcat-embed-core.jar", war)


def shoppers(server, clients=2):
    """A `Load` that fails unless every request gets the right answer."""

    def request(item):
        price = (100 * item - 5, 90 * item, 50 * item, 100 * item)[item % 4]
        answer = server.get(f"/shop/price?item={item}")
        assert answer == (200, str(price)), answer

    return Load(request, clients)
