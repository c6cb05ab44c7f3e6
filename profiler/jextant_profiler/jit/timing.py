"""Looks up a profile's times and verdicts, for the code that they were recorded on."""

from collections.abc import Iterator
from dataclasses import asdict

from jextant_profiler.profile import JitVerdict, MethodProfile, Profile, TimedCall, TimedMethod


class Timing:
    """A profile's timed `methods` and `calls`, most samples first. Empty without a `--jit` run."""

    def __init__(self, profile: Profile):
        self.samples = sum(each.samples for each in profile.timed)
        self.methods = sorted(profile.timed, key=lambda each: (-each.samples, each.method))
        calls = (call for each in self.methods for call in each.calls)
        self.calls = sorted(calls, key=lambda call: -call.samples)
        self._calls = {
            (each.method, each.code_hash, call.site.index): call
            for each in profile.timed
            for call in each.calls
        }

    def share(self, timed: TimedCall | TimedMethod) -> float:
        return timed.samples / self.samples if self.samples else 0.0

    def call(self, entry: MethodProfile, index: int) -> TimedCall | None:
        return self._calls.get((entry.method, entry.code_hash, index))

    def refusals(self) -> Iterator[tuple[TimedCall, JitVerdict]]:
        """The calls that took time and that the JIT mostly did not inline, the slowest first."""
        for call in self.calls:
            if call.samples and call.verdicts and not call.verdicts[0].inlined:
                yield call, call.verdicts[0]

    def to_json(self) -> dict[str, object]:
        return {
            "samples": self.samples,
            "methods": [
                each.method.to_json() | {"samples": each.samples}
                for each in self.methods
                if each.samples
            ],
            "sites": [
                call.site.to_json()
                | {"samples": call.samples, "verdicts": list(map(asdict, call.verdicts))}
                for call in self.calls
            ],
        }
