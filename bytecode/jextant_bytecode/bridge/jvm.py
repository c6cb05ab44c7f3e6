"""The one JVM of this process, which runs ASM. It starts when it is first needed."""

import gc
import os
import shutil
import tempfile
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import jpype
import jpype.config

from jextant_bytecode.errors import InputError
from jextant_bytecode.jdk import find_jdk

JAR = Path(__file__).parent.parent / "jars" / "jextant-bridge.jar"
_OPTIONS = (
    "-Xmx768m",
    "-XX:+UseSerialGC",
    "-XX:TieredStopAtLevel=1",
    "-Xverify:remote",
    "-XX:+DisplayVMOutputToStderr",
    "-Xrs",  # Ctrl-C and other signals belong to Python.
    "--enable-native-access=ALL-UNNAMED",
)
_STARTING = threading.Lock()
_lost_in_fork = False

Callback = Callable[[bytes], bytes]


class BridgeError(Exception):
    """The Java side failed, for example because a method grew past 64 KB."""


def call(name: str, *arguments: bytes | Sequence[bytes] | Callback) -> bytes:
    """Calls a method of `jextant.bridge.Bridge` that returns bytes."""
    return bytes(_invoke(name, arguments))


def call_for_list(name: str, *arguments: bytes) -> list[bytes]:
    return [bytes(part) for part in _invoke(name, arguments)]


def _invoke(name: str, arguments: Sequence[bytes | Sequence[bytes] | Callback]) -> Any:
    if _lost_in_fork:
        raise InputError(
            f"process {os.getpid()}: was forked after its JVM had started, and cannot use it; fork "
            "earlier, or use multiprocessing's start method `spawn`"
        )
    with _STARTING:
        bridge = _bridge()
    try:
        return getattr(bridge, name)(*map(_to_java, arguments))
    except jpype.JException as error:
        raise BridgeError(str(error)) from error


def _to_java(argument: bytes | Sequence[bytes] | Callback) -> Any:
    if isinstance(argument, bytes):
        return jpype.JByte[:](argument)
    if callable(argument):
        methods = {"apply": lambda message: _to_java(argument(bytes(message)))}
        return jpype.JProxy("java.util.function.UnaryOperator", dict=methods)
    return jpype.JByte[:, :]([_to_java(part) for part in argument])


@cache
def _bridge() -> Any:
    if not JAR.is_file():
        raise InputError(f"{JAR}: is missing; install jextant again")
    if not jpype.isJVMStarted():
        _start()
    # A loader of its own keeps our ASM apart from any on the class path of a caller's JVM.
    parent = jpype.JClass("java.lang.ClassLoader").getPlatformClassLoader()
    with _under_ascii_name(JAR) as jar:
        url = jpype.JClass("java.net.URI")(jar.as_uri()).toURL()
        loader = jpype.JClass("java.net.URLClassLoader")([url], parent)
        # From here on the loader keeps the jar open, and no longer needs its name.
        return jpype.JClass(loader.loadClass("jextant.bridge.Bridge"))


@contextmanager
def _under_ascii_name(file: Path) -> Iterator[Path]:
    """The file or a copy of it. In the C locale, the JVM can open no other path."""
    if str(file.resolve()).isascii():
        yield file.resolve()
        return
    parent = None if tempfile.gettempdir().isascii() or os.name != "posix" else "/tmp"
    with tempfile.TemporaryDirectory(dir=parent, ignore_cleanup_errors=True) as folder:
        yield Path(shutil.copy(file, folder))


def _start() -> None:
    jdk = find_jdk()
    try:
        jpype.startJVM(*_OPTIONS, jvmpath=str(jdk.library), classpath=[], interrupt=False)
    except (OSError, RuntimeError) as error:
        raise InputError(f"{jdk.home}: this JDK does not start: {error}") from error
    if threading.current_thread() is not threading.main_thread():
        # At exit the JVM would wait for the thread that started it. JPype attaches it again, as a
        # daemon.
        jpype.JClass("java.lang.Thread").detach()


def _give_up_after_fork() -> None:
    """Disables the JVM in a forked child, which lacks its threads and would hang on them."""
    global _lost_in_fork
    if jpype.isJVMStarted() or _STARTING.locked():
        _lost_in_fork = True
        jpype.config.onexit = False
        # JPype has the JVM collect when Python does.
        gc.callbacks[:] = [c for c in gc.callbacks if getattr(c, "__module__", "") != "_jpype"]


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_give_up_after_fork)
