"""Reads jars, wars and folders of classes, and writes changed copies of them."""

from jextant_bytecode.archives.archive import Archive, open_archive, open_archives
from jextant_bytecode.archives.jars import read_manifest
from jextant_bytecode.archives.output import check_output, output_name, staged_output
from jextant_bytecode.archives.units import ClassEntry
from jextant_bytecode.archives.writing import write_archive

__all__ = [
    "Archive",
    "ClassEntry",
    "check_output",
    "open_archive",
    "open_archives",
    "output_name",
    "read_manifest",
    "staged_output",
    "write_archive",
]
