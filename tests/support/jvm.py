"""Compiles and runs small Java programs on real JDKs."""

import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

from jextant_bytecode.jdk import find_jdk
from jextant_profiler.recording import recording

TIMEOUT = 120


def _release(home):
    text = (home / "release").read_text()
    return int(re.search(r'JAVA_VERSION="(?:1\.)?(\d+)', text)[1])


def _installed_jdks():
    """The default JDK, and the newest other one: `JEXTANT_TEST_JDKS` names them, or Linux does."""
    default = find_jdk().home
    if named := os.environ.get("JEXTANT_TEST_JDKS"):
        others = [Path(home) for home in named.split(os.pathsep)]
    else:
        found = [java.parent.parent for java in Path("/usr/lib/jvm").glob("*/bin/java")]
        others = sorted((home for home in found if (home / "release").exists()), key=_release)[-1:]
    return {_release(home): home for home in [*others, default]}


JDKS = dict(sorted(_installed_jdks().items()))
DEFAULT_JDK = find_jdk().home


def java_command(*arguments, jdk=DEFAULT_JDK):
    return [str(jdk / "bin" / "java"), "-Xmx256m", *map(str, arguments)]


def run_java(*arguments, jdk=DEFAULT_JDK, check=True, **options):
    """Runs `java` with every class verified, and returns the finished process."""
    command = java_command("-Xverify:all", *arguments, jdk=jdk)
    done = subprocess.run(command, capture_output=True, text=True, timeout=TIMEOUT, **options)
    assert not check or done.returncode == 0, done.stdout + done.stderr
    return done


def record_quietly(command, profile):
    """Records exact counts of a command that must succeed, and drops its stdout."""
    with recording(command, profile, exact=True) as argv:
        subprocess.run(argv, stdout=subprocess.DEVNULL, check=True)
    return profile


def run_python(script, *arguments, check=True, **options):
    """Runs a script in a new process, which has no JVM yet."""
    command = [sys.executable, "-c", script, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=TIMEOUT, **options)
    assert not check or done.returncode == 0, done.stdout + done.stderr
    return done


def class_path(*entries):
    return os.pathsep.join(map(str, entries))


def javac(sources, output, *options, release=17, jdk=DEFAULT_JDK, debug="-g"):
    """Compiles a folder, a list of files or a {file name: text} mapping into `output`."""
    if isinstance(sources, dict):
        folder = output.with_name(output.name + "-src")
        for name, text in sources.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text, encoding="utf-8")
        sources = folder
    files = sorted(sources.rglob("*.java")) if isinstance(sources, Path) else sources
    command = [jdk / "bin" / "javac", "-J-Xmx256m", "-J-XX:TieredStopAtLevel=1", debug]
    command += ["-encoding", "UTF-8", "--release", release, "-d", output, *options, *files]
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=TIMEOUT)
    assert done.returncode == 0, done.stderr
    return output


def make_jar(folder, jar, manifest=None):
    """Packs a folder. `manifest` maps main attributes to their values."""
    with zipfile.ZipFile(jar, "w", zipfile.ZIP_DEFLATED) as archive:
        if manifest is not None:
            attributes = {"Manifest-Version": "1.0"} | manifest
            text = "".join(f"{key}: {value}\r\n" for key, value in attributes.items())
            archive.writestr("META-INF/MANIFEST.MF", text + "\r\n")
        for file in sorted(folder.rglob("*")):
            if file.is_file():
                archive.write(file, file.relative_to(folder).as_posix())
    return jar
