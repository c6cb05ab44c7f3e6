"""The jars that `jars.txt` lists."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Library:
    """`needs` has the names of others. One that is no `is_subject` is only there for those."""

    coordinates: str
    needs: tuple[str, ...]
    is_subject: bool

    @property
    def name(self) -> str:
        return self.coordinates.split(":")[1]


def libraries() -> dict[str, Library]:
    lines = Path(__file__).with_name("jars.txt").read_text().splitlines()
    rows = (line.split() for line in lines if line and not line.startswith("#"))
    found = (Library(first.strip("[]"), tuple(rest), first[0] != "[") for first, *rest in rows)
    return {each.name: each for each in found}
