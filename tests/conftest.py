import signal
from pathlib import Path

import pytest
from hypothesis import settings

from tests.support.jvm import JDKS
from tests.support.maven import maven
from tests.support.tomcat import build_tomcat

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

# A shell's background job ignores SIGINT, and so would the commands that the tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(params=JDKS, ids="jdk{}".format)
def jdk(request):
    """The home of each JDK under test."""
    return JDKS[request.param]


@pytest.fixture(scope="session")
def libraries(tmp_path_factory):
    """A folder with the jars that agent/libraries/pom.xml names, each called after its artifact."""
    folder = tmp_path_factory.mktemp("libraries")
    maven(Path(__file__).parent / "agent" / "libraries" / "pom.xml", outputDirectory=folder)
    return folder


@pytest.fixture(scope="session")
def tomcat(tmp_path_factory):
    """Embedded Tomcat and a web application, ready to be started."""
    return build_tomcat(tmp_path_factory.mktemp("tomcat"))
