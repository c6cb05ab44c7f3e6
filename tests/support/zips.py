"""Builds and inspects zip files for the tests of archives and commands."""

import io
import subprocess
import zipfile

from tests.support.jvm import DEFAULT_JDK, TIMEOUT

MANIFEST = "META-INF/MANIFEST.MF"


def zip_bytes(entries, method=zipfile.ZIP_DEFLATED):
    """A zip of a {name: content} mapping. Jars in it are stored, as Spring Boot has them."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in entries.items():
            info = zipfile.ZipInfo(name, (2020, 5, 17, 10, 30, 2))
            archive.writestr(info, content, zipfile.ZIP_STORED if name.endswith(".jar") else method)
    return buffer.getvalue()


def write_zip(path, entries, method=zipfile.ZIP_DEFLATED):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(zip_bytes(entries, method))
    return path


def write_tree(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


def read_tree(folder):
    """Everything below a folder, with None as the content of a folder."""
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() if path.is_file() else None
        for path in folder.rglob("*")
    }


def jdk_tool(name, *arguments):
    """Runs `jar`, `jarsigner` or `keytool`, and returns what it printed."""
    command = [DEFAULT_JDK / "bin" / name, "-J-Xmx256m", "-J-XX:TieredStopAtLevel=1", *arguments]
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=TIMEOUT)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def sign(jar):
    """Signs a jar in place, with a key that is made for it."""
    store = ["-keystore", jar.with_suffix(".p12"), "-storepass", "testing"]
    jdk_tool("keytool", "-genkeypair", "-keyalg", "EC", "-alias", "k", "-dname", "CN=test", *store)
    jdk_tool("jarsigner", *store, jar, "k")
    return jar
