"""Turns a true profile into one that lies about receivers, counts, loops and callers."""

from collections import defaultdict
from dataclasses import replace
from random import Random

from jextant_profiler.jxp import read_runs, write_runs
from jextant_profiler.profile import Caller, CallingContext, ClassKind, Receiver

_COUNTS = (1, 40, 700, 1000, 1500, 3000)
# Contexts are samples, and it takes about this many times the calls for them to convince.
_CONVINCING = 1000


def scramble(profile, output, seeds):
    """`seeds` has one for each root package. A program is scrambled alike under any root."""
    (run,) = read_runs(profile)
    by_root = defaultdict(list)
    for entry in run.profile.methods:
        by_root[entry.method.class_name.partition(".")[0]].append(entry)
    methods = []
    for root, own in by_root.items():
        methods += _Scrambler(root, seeds[root], own).methods() if root in seeds else own
    write_runs(output, [replace(run, profile=replace(run.profile, methods=tuple(methods)))])
    return output


class _Scrambler:
    def __init__(self, root, seed, methods):
        self._root, self._seed, self._methods = root, seed, methods
        sites = [site for entry in methods for site in entry.sites]
        seen = {receiver.name: receiver.kind for site in sites for receiver in site.receivers}
        # Abstract and unrelated classes, and those that are not there, are receivers too.
        others = {entry.method.class_name for entry in methods}
        others |= {f"{root}.{name}" for name in ("app.D", "other.D", "app.LateOp", "app.Missing")}
        self._kinds = dict.fromkeys(sorted(others), ClassKind.ORDINARY) | seen
        self._likely = set(seen)

    def _random(self, *place):
        """Each choice has its own dice, so that it stays when the shrinker removes other code."""
        return Random(f"{self._seed} {place}".replace(self._root, ""))

    def methods(self):
        for entry in self._methods:
            random = self._random(entry.method.class_name, entry.method.name)
            calls = random.choice(_COUNTS)
            loops = [
                replace(loop, entries=calls, iterations=calls * random.choice([1, 2, 50]))
                for loop in entry.loops
            ]
            sites = [self._site(entry, site) for site in entry.sites]
            yield replace(entry, calls=calls, loops=tuple(loops), sites=tuple(sites))

    def _site(self, entry, site):
        place = (entry.method.class_name, entry.method.name, site.site.callee)
        receivers = []
        for name, kind in self._kinds.items():
            random = self._random(*place, name)
            if random.random() < (0.7 if name in self._likely else 0.12):
                target = random.choice([name, None]) if kind is ClassKind.ORDINARY else None
                is_visible = random.random() < 0.9
                receivers.append(Receiver(name, kind, random.choice(_COUNTS), target, is_visible))
        if not receivers:
            return site
        receivers.sort(key=lambda each: -each.calls)
        calls, random = sum(each.calls for each in receivers), self._random(*place)
        contexts = [
            CallingContext(
                random.choice(receivers).name if "." in entry.method.class_name else None,
                caller,
                random.choice(receivers).name,
                calls * _CONVINCING,
            )
            for caller in (self._callers(entry, site) if random.random() < 0.4 else ())
        ]
        return replace(site, calls=calls, receivers=tuple(receivers), contexts=tuple(contexts))

    def _callers(self, entry, site):
        sampled = [each.caller for each in site.contexts if each.caller]
        counted = [
            Caller(other.method, other.code_hash, call.site.index, call.site.line)
            for other in self._methods
            for call in other.sites
            if call.site.callee == entry.method.name
        ]
        return dict.fromkeys([*counted, *sampled, None])
