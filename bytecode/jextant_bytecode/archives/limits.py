"""How much an archive may hold: far above real applications, far below a zip bomb."""

from jextant_bytecode.errors import InputError

MIB = 1 << 20
MAX_ENTRIES = 1_000_000
MAX_UNPACKED_BYTES = 8192 * MIB
MAX_DIRECTORY_BYTES = 128 * MIB
# For what is held in memory whole: a class, a manifest, a launch script.
MAX_LOADED_BYTES = 64 * MIB
MAX_NESTED_JARS = 4
MAX_NESTED_FOLDERS = 256


class LimitError(InputError):
    """An input is past one of the limits."""


def check_size(location: str, what: str, size: int, limit: int) -> None:
    if size > limit:
        raise LimitError(f"{location}: {what} is larger than the limit of {limit // MIB:,} MiB")


def check_depth(location: str, what: str, depth: int, limit: int) -> None:
    if depth > limit:
        raise LimitError(f"{location}: {what} are nested deeper than the limit of {limit} levels")


class Quota:
    """The entries and bytes that remain for one input and the jars nested in it together."""

    def __init__(self, location: str) -> None:
        self._location = location
        self._bytes = 0
        self.spare_entries = MAX_ENTRIES

    def check_room(self, entries: int) -> None:
        if entries > self.spare_entries:
            raise LimitError(
                f"{self._location}: holds more than the limit of {MAX_ENTRIES:,} entries"
            )

    def spend(self, entries: int, size: int) -> None:
        self.check_room(entries)
        self.spare_entries -= entries
        self._bytes += size
        check_size(self._location, "its unpacked content", self._bytes, MAX_UNPACKED_BYTES)
