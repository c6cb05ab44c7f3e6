"""Makes profiles: as objects, and as files by docs/profile-format.md without the agent's help."""

import struct
import zlib
from pathlib import Path

from jextant_bytecode.names import Method, Site
from jextant_profiler.profile import ClassKind, Receiver, SiteProfile

VERSION_1 = Path(__file__).parent / "fixtures" / "version1.jxp"
METHOD = Method("App", "run", "()V")
GUARDS_MODE = struct.pack(">qB", 1, 4)
# For `run_section`, whose strings 2, 3 and 4 are the class, name and descriptor of its method.
OPTIONAL_TABLES = {
    "RUNS": struct.pack(">qB", 3, 1 | 2 | 8),
    "CALL": struct.pack(">I", 4),
    "CTXT": struct.pack(">IIIIIqiiIq", 0, 0, 0, 0, 0, 0, -1, -1, 2, 5)
    + struct.pack(">IIIIIqiiIq", 0, 2, 2, 3, 4, -7, 1, 12, 2, 9),
    "LOOP": struct.pack(">IIIIiqq", 0, 1, 2, 3, 14, 5, 60),
    "LOAD": struct.pack(">IBIIqqq", 2, 3, 1, 0, 0, 1700, 2),
    "RCHD": struct.pack(">iiiBIIIq", -1, -1, -1, 4, 2, 0, 0, 1)
    + struct.pack(">iiiBIIIq", 0, 6, 15, 2, 2, 3, 4, 8),
}


def site_profile(*counts, index=0, overflow=0):
    """A site whose receivers are the classes C0, C1 and so on."""
    receivers = tuple(
        Receiver(f"C{number}", ClassKind.ORDINARY, calls, f"C{number}", True)
        for number, calls in enumerate(counts)
    )
    return SiteProfile(
        Site(METHOD, index, "call", 1, "App.java"), sum(counts) + overflow, receivers
    )


def section(tag, content):
    return tag + struct.pack(">I", len(content)) + content


def envelope(*sections, version=1):
    body = b"".join(sections)
    data = b"\x89JXP\r\n\x1a\n" + struct.pack(">HQ", version, len(body) + 22) + body
    return data + struct.pack(">I", zlib.crc32(data))


def run_tables(*, saved=0, name=b"run", code_hash=0, calls=1, **replaced):
    """A run in which one method of `App` makes one call. A keyword such as SITE sets a table."""
    strings = [b"label", b"App", name, b"()V"]
    return {
        "STRS": b"".join(struct.pack(">H", len(text)) + text for text in strings),
        "INFO": struct.pack(">Iqq?", 1, 0, saved, True),
        "CLAS": struct.pack(">IIq", 2, 0, code_hash),
        "METH": struct.pack(">IIIIqqB", 2, 3, 4, 0, code_hash, calls, 0),
        "SITE": struct.pack(">IIIiq", 0, 0, 3, -1, calls),
        "RCVR": struct.pack(">IIIB?q", 0, 2, 2, 0, True, calls),
    } | replaced


def run_section(*, run_id=1, more=b"", **run):
    """The tables of `run_tables`, without those that are set to None, and then `more`."""
    tables = {tag: rows for tag, rows in run_tables(**run).items() if rows is not None}
    content = b"".join(section(tag.encode(), rows) for tag, rows in tables.items()) + more
    return section(b"RUN ", struct.pack(">q", run_id) + zlib.compress(content))


def write_profile(path, **run):
    path.write_bytes(envelope(run_section(**run)))
    return path
