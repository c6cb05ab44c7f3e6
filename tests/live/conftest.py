import subprocess
from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.live.support import QUIETLY, Shop
from tests.support.jvm import DEFAULT_JDK, JDKS, java_command, javac, make_jar


@pytest.fixture(
    params=[pytest.param(n, marks=() if n == max(JDKS) else pytest.mark.slow) for n in JDKS],
    ids="jdk{}".format,
)
def jdk(request):
    """Only the newest JDK is in the quick suite; tests without this fixture use the default one."""
    return JDKS[request.param]


@pytest.fixture(scope="session")
def shop_jar(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shop")
    classes = javac(Path(__file__).parent / "programs", folder / "classes")
    (classes / "shop" / "Extras$Absent.class").unlink()
    return make_jar(classes, folder / "shop.jar")


@pytest.fixture
def open_shop(shop_jar, tmp_path):
    """Starts a `Shop` that has done its work once. It does not outlive the test."""
    with ExitStack() as stack:

        def start(*options, jdk=DEFAULT_JDK, jar=shop_jar, before=(), modular=False, **how):
            main = ["-p", jar, "-m", "shop/shop.Main"] if modular else ["-cp", jar, "shop.Main"]
            java = java_command("-Xverify:all", QUIETLY, *options, *main, jdk=jdk)
            how = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE) | how
            how.setdefault("cwd", tmp_path)
            process = stack.enter_context(subprocess.Popen([*before, *java], text=True, **how))
            # Not SIGKILL, so that it removes its files from /tmp.
            stack.callback(process.terminate)
            shop = Shop(process)
            shop.work()
            return shop

        yield start
