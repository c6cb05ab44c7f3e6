"""Takes many programs at once through javac, the agent, the specializer and each JDK.

Starting those costs far more than one program does. Each program has a root package of its own.
"""

import re
import shutil
import subprocess
import zipfile
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cache, cached_property, partial
from pathlib import Path
from random import Random

import jextant
from benchmarks.tracing.comparing import Reference
from benchmarks.tracing.mixing import write_mixes
from benchmarks.tracing.traces import trace
from jextant_specializer.passes.load_elimination.runtime_checks import MISMATCH
from tests.differential.compiling import QUICK, compile_errors, write_sources
from tests.differential.draft import HEAP_SEEDS
from tests.differential.scrambling import scramble
from tests.support.builds import rewrites_in, watching_builds
from tests.support.jvm import DEFAULT_JDK, JDKS, TIMEOUT, class_path, java_command, record_quietly
from tests.support.programs import jar_of

HARNESS = Path(__file__).parent / "java"
_ROOT = re.compile(r"p\d+(x\d+)?\b")
_MISMATCH = re.compile(rf"^{MISMATCH}\S+ in (p\w+)", re.MULTILINE)
_RELEASES = {home: release for release, home in JDKS.items()}
_SECTIONS = "-Dtracer.split=harness/Driver.run"
WIDER_MODE = ("-DwiderMode=true",)
FAULTS = ("differing", "tracing", "mixing", "refused")


@dataclass(frozen=True)
class Variant:
    """How to specialize. With `checked`, a mismatch counts as a difference."""

    target: str = "c2"
    whole_program: bool = False
    preload: bool = True
    stress: bool = False
    scrambled: bool = False
    loads: bool = False
    checked: bool = False

    def __str__(self):
        words = [self.target, "whole-program" * self.whole_program]
        words += ["no-preload" * (not self.preload), "stress" * self.stress]
        words += ["scrambled" * self.scrambled, "loads" * self.loads, "checked" * self.checked]
        return " ".join(filter(None, words))

    @classmethod
    def parse(cls, text):
        words = text.split()
        target = "c1" if "c1" in words else "c2"
        flags = (each in words for each in ("stress", "scrambled", "loads", "checked"))
        return cls(target, "whole-program" in words, "no-preload" not in words, *flags)

    @property
    def is_drop_in(self):
        return not self.whole_program and not self.loads

    @property
    def options(self):
        mode = {"whole_program": self.whole_program, "preload": self.preload}
        limit = {"stress": True} if self.stress else {"budget": "1000M"}
        loads = {"loads": True, "check_loads": self.checked} if self.loads else {}
        return {"target": self.target, **mode, **limit, **loads}


@dataclass(frozen=True)
class Outcome:
    """All go by root package, and each of the `FAULTS` has some words on what went wrong.

    The copy behaves in a `differing` way, or `tracing` or `mixing` shows that it is no drop-in
    replacement, or the specializer's own verifier or checker `refused` a rewrite. `events` counts
    the entries and accesses that were compared.
    """

    refused: dict
    rewrites: dict
    differing: dict = field(default_factory=dict)
    tracing: dict = field(default_factory=dict)
    mixing: dict = field(default_factory=dict)
    events: Counter = field(default_factory=Counter)


class Batch:
    """`trials` are versions of one program, and those that do not compile are left out."""

    def __init__(self, programs, folder, *, trials=False):
        self.programs = {f"p{p.seed}" + f"x{n}" * trials: p for n, p in enumerate(programs)}
        self._folder = folder
        self._jars = _pack(self._compile(lenient=trials), folder)
        self._inputs = [jar for name, jar in self._jars.items() if name not in ("late", "harness")]
        self._reference = cache(lambda jdk: Reference(partial(self._run, self._inputs, jdk)))
        self._widely = cache(lambda jdk: self._run(self._inputs, jdk, WIDER_MODE))

    def _compile(self, lenient):
        sources, classes = self._folder / "sources", self._folder / "classes"
        files = {r: write_sources(each.sources(r), sources) for r, each in self.programs.items()}
        while True:
            own = [file for root in self.programs for file in files[root]]
            if not (errors := compile_errors([*HARNESS.rglob("*.java"), *own], classes)):
                return classes
            broken = set(re.findall(r"sources.(p\d+x\d+)\W.*: error:", errors))
            assert lenient and broken, errors[:5000]
            self.programs = {r: each for r, each in self.programs.items() if r not in broken}

    @cached_property
    def profile(self):
        return record_training(self._jars, ["harness.Driver", *self.programs], self._folder)

    @cached_property
    def scrambled(self):
        seeds = {root: program.seed for root, program in self.programs.items()}
        return scramble(self.profile, self._folder / "scrambled.jxp", seeds)

    def check(self, variant, jdks=(), *, explain=False):
        """On all the JDKs under test, unless some are given.

        To `explain` the first difference in a trace takes two more runs.
        """
        output = self._folder / "out"
        profile = self.scrambled if variant.scrambled else self.profile
        shutil.rmtree(output, ignore_errors=True)
        with watching_builds() as builds:
            result = jextant.specialize(self._inputs, profile, output, db=None, **variant.options)
        refused = {match[0]: notice for notice in result.notices if (match := _ROOT.match(notice))}
        outcome = Outcome(refused, self._rewrites(builds[0], result))
        for jdk in jdks or JDKS.values():
            if variant.is_drop_in:
                self._trace(result.files, jdk, outcome, explain)
                self._mix(result.files, jdk, variant, outcome)
            else:
                printed = self._run(result.files, jdk, WIDER_MODE)
                outcome.differing.update(self._differing(self._widely(jdk), printed, jdk))
        return outcome

    def _rewrites(self, build, result):
        rewrites = defaultdict(Counter)
        for (method, _), names in rewrites_in(build).items():
            rewrites[method.owner.partition("/")[0]].update(names)
        for load in result.loads:
            rewrites[load.method.class_name.partition(".")[0]][f"load:{load.kind}"] += 1
        for test in result.shortcuts:
            rewrites[test.method.class_name.partition(".")[0]]["fast path"] += 1
        return {root: rewrites[root] for root in self.programs}

    def _trace(self, copies, jdk, outcome, explain):
        reference, launch = self._reference(jdk), partial(self._run, copies, jdk)
        original, copy = reference.trace, trace(launch)
        outcome.differing.update(self._differing(original.output, copy.output, jdk))
        outcome.events.update({root: original.events(root) for root in self.programs})
        assert all(map(original.events, self.programs))
        for section, fault in reference.faults(copy).items():
            # What comes before the first program counts for that one.
            root = section if section in self.programs else next(iter(self.programs))
            is_first = explain and not outcome.tracing
            where = reference.explain(launch, copy, section) if is_first else ""
            outcome.tracing.setdefault(root, f"on JDK {_RELEASES[jdk]}: {fault}\n{where}".strip())

    def _mix(self, copies, jdk, variant, outcome):
        def choose(file):
            """A program is mixed alike under any root."""
            name = re.sub(r"^(p\d+)x\d+", r"\1", file)
            return Random(f"{variant} {_RELEASES[jdk]} {name}").random() < 0.5

        expected = self._reference(jdk).trace.output
        for mix in write_mixes(self._inputs, copies, choose, self._folder / "mixed"):
            for root, where in self._differing(expected, self._run(mix.jars, jdk), jdk).items():
                own = [name for name in mix.specialized if name.startswith((f"{root}/", "lib/"))]
                outcome.mixing[root] = f"{where}, with the copies of {' '.join(own)}"

    def _differing(self, expected, printed, jdk):
        before, after = _rows(expected), _rows(printed)
        return {
            root: f"on JDK {_RELEASES[jdk]}"
            for root in self.programs
            if after.get(root) != before[root]
        }

    def rounds(self, variant):
        """How many of the original programs' rounds return, and how many throw."""
        if variant.is_drop_in:
            rows = _rows(self._reference(DEFAULT_JDK).trace.output).values()
        else:
            rows = _rows(self._widely(DEFAULT_JDK)).values()
        return sum(int(row[1]) for row in rows), sum(int(row[2]) for row in rows)

    def _run(self, inputs, jdk, flags=()):
        """A line for each program: its hash, and how many rounds returned and threw."""
        jars = [jar for jar in inputs if jar.stem != "optional"]
        jars += [jar for name, jar in self._jars.items() if name in ("late", "harness")]
        # C1 reuses a field's value across a class initializer that writes it. Heap programs have
        # those, and a thread's timing decides when their code is compiled.
        has_heap = any(each.seed >= HEAP_SEEDS for each in self.programs.values())
        flags = (*QUICK, *["-Xint"] * has_heap, _SECTIONS, *flags)
        options = (*flags, "-cp", class_path(*jars), "harness.Driver", *self.programs)
        done = subprocess.run(
            java_command(*options, jdk=jdk), capture_output=True, text=True, timeout=TIMEOUT
        )
        assert done.returncode == 0 or inputs is not self._inputs, done.stderr
        return done.stdout + "".join(f"{root}\n" for root in _MISMATCH.findall(done.stderr))


def _rows(printed):
    return {root: rest for root, *rest in map(str.split, printed.splitlines())}


def record_training(jars, arguments, folder):
    path = class_path(*(jar for name, jar in jars.items() if name != "late"))
    command = java_command(*QUICK, "-Dtraining=true", "-cp", path, *arguments)
    return record_quietly(command, folder / "true.jxp")


def _pack(classes, folder):
    parts = defaultdict(list)
    for file in sorted(classes.rglob("*.class")):
        name = file.relative_to(classes).as_posix()
        # Were Subject no input, any call of the JDK might lead back to Entry, and to each host.
        # All hosts could then recurse, and none would call a clone of its own.
        parts["lib" if name == "harness/Subject.class" else jar_of(name)].append((name, file))
    for jar, files in parts.items():
        with zipfile.ZipFile(folder / f"{jar}.jar", "w") as archive:
            for name, file in files:
                archive.writestr(name, file.read_bytes())
    return {jar: folder / f"{jar}.jar" for jar in parts}
