"""Reads jars, wars and folders of classes, and writes changed copies of them."""

from jextant_bytecode.archives.archive import Archive, open_archive, open_archives
from jextant_bytecode.archives.jars import read_manifest
from jextant_bytecode.archives.output import check_output, output_name
from jextant_bytecode.archives.output_folder import as_installed, is_staged, staged_output
from jextant_bytecode.archives.ownership import Record
from jextant_bytecode.archives.units import ClassEntry
from jextant_bytecode.archives.writer import write_archive

__all__ = [
    "Archive",
    "ClassEntry",
    "Record",
    "as_installed",
    "check_output",
    "is_staged",
    "open_archive",
    "open_archives",
    "output_name",
    "read_manifest",
    "staged_output",
    "write_archive",
]
