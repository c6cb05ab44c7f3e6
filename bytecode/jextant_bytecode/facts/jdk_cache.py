"""Caches the JDK's facts on disk, in one file for each JDK build.

The file's name holds a hash of the bridge, so another version of jextant never reads it. A damaged
file is made again, and a cache that cannot be written only costs time.
"""

import hashlib
import zlib
from contextlib import suppress
from pathlib import Path

from jextant_bytecode import bridge
from jextant_bytecode.paths import cache_folder, replace_file
from jextant_bytecode.progress import Progress

_CHECKSUM_BYTES = 4


def jdk_message(progress: Progress) -> bytes:
    jdk = _digest(_build().encode(errors="surrogatepass"))
    file = cache_folder() / f"jdk-{jdk}-{_digest(bridge.JAR.read_bytes())}.facts"
    with suppress(OSError), file.open("rb", buffering=0) as stream:
        checksum, message = stream.read(_CHECKSUM_BYTES), stream.read()
        if message and checksum == _checksum(message):
            return message
    progress("Reading the JDK, once")
    message = bridge.jdk_facts()
    with suppress(OSError):
        for outdated in file.parent.glob(f"jdk-{jdk}-*.facts"):
            outdated.unlink()
        replace_file(file, _checksum(message) + message)
    return message


def _build() -> str:
    """Identifies the JDK build. A linked runtime image has its version, but fewer modules."""
    home, version = bridge.jdk_build()
    image = Path(home, "lib", "modules")
    return f"{version} {image.stat().st_size if image.is_file() else home}"


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _checksum(message: bytes) -> bytes:
    return zlib.crc32(message).to_bytes(_CHECKSUM_BYTES)
