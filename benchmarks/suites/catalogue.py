"""The suites, and the tests of theirs that see a documented difference."""

from collections.abc import Mapping
from dataclasses import dataclass, field

JUNIT = (
    "org.junit.platform:junit-platform-launcher:1.11.4",
    "org.junit.jupiter:junit-jupiter-engine:5.11.4",
    "org.junit.jupiter:junit-jupiter-params:5.11.4",
    "org.junit.vintage:junit-vintage-engine:5.11.4",
)


@dataclass(frozen=True)
class Suite:
    """`library` has a jar of tests beside it, which `needs` further ones.

    `left_out` matches test classes that are slow, measure time or name a host. `documented` gives
    a pattern of tests the difference that they see.
    """

    library: str
    package: str
    needs: tuple[str, ...] = ()
    left_out: str = "(?!)"
    documented: Mapping[str, str] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.library.split(":")[1]

    @property
    def coordinates(self) -> list[str]:
        return [self.library, f"{self.library}:tests", *JUNIT, *self.needs]


_LANG = "org.apache.commons:commons-lang3:3.17.0"
_EASY_MOCK = "org.easymock:easymock:5.4.0"

SUITES = {
    each.name: each
    for each in (
        Suite(
            "org.apache.commons:commons-collections4:4.4",
            "org.apache.commons.collections4",
            (_LANG, _EASY_MOCK),
        ),
        Suite(
            _LANG,
            "org.apache.commons.lang3",
            (
                _EASY_MOCK,
                "org.apache.commons:commons-text:1.12.0",
                "org.junit-pioneer:junit-pioneer:1.9.1",
                "org.hamcrest:hamcrest:3.0",
            ),
            left_out="jmh_generated|HashSetvBitSet|ClassLoaderUtils|Concurrency|LockingVisitors"
            "|StopWatch|DurationFormatUtils|ExtendedMessageFormat|FastDateParser",
        ),
        Suite(
            "commons-codec:commons-codec:1.17.1",
            "org.apache.commons.codec",
            (_LANG, "commons-io:commons-io:2.16.1", "org.hamcrest:hamcrest:3.0"),
            left_out="Perf|MessageDigestAlgorithms|XXHash32Test",
        ),
    )
}
