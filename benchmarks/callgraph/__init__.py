"""Measures `jextant callgraph` beside Soot, against a longer run, and on growing programs."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from benchmarks.callgraph import copies, graphs, spark
from benchmarks.callgraph.results import CallGraphResults, Contest, Growth, Side
from benchmarks.harness.jvms import choose_jvm
from benchmarks.harness.maven import BUILD
from benchmarks.harness.options import Output, RealPrograms, subset
from benchmarks.harness.programs import TRAINING_SEED, Program, build, build_real, original_jars
from benchmarks.harness.results import Steps
from benchmarks.harness.workspace import record
from jextant_bytecode.archives import open_archive
from jextant_bytecode.names import binary_name
from jextant_profiler.jxp import read_profiles


@dataclass(frozen=True, kw_only=True)
class Options:
    programs: RealPrograms
    only: Annotated[list[str], subset(("programs", "soot", "growth"), "soot includes programs.")]
    output: Output = BUILD / "callgraph"


def measure(options: Options) -> CallGraphResults:
    run, parts = _Run(options.output), set(options.only)
    programs = build_real(options.programs) if parts - {"growth"} else []
    if "growth" in parts:
        build([copies.PROGRAM])
    if "soot" in parts:
        spark.install(run.jvm)
    for program in programs:
        run.measure(program, with_soot="soot" in parts)
    run.measure_cold(programs)
    if "growth" in parts:
        run.measure_growth()
    return run.results


class _Run:
    def __init__(self, folder: Path):
        self.jvm, self._folder = choose_jvm(), folder
        conditions = {"JDK": self.jvm.version, "Soot": f"{spark.VERSION}, with {spark.HEAP}"}
        self.results = CallGraphResults(conditions=conditions)
        self._steps = Steps(self.results, folder)

    def measure(self, program: Program, *, with_soot: bool) -> None:
        with self._steps.step(f"{program.name}: recording, and all the algorithms"):
            jars = original_jars(program)
            classes = _classes(jars)
            hint, long = self._profile(program, "short"), self._profile(program, "long")
            record(self.jvm.original(program, 1, TRAINING_SEED), hint, exact=True)
            record(self.jvm.original(program, program.iterations), long, exact=True)
            executed, log = read_profiles([long]), spark.write_log(hint)
            # This also fills the caches for the runs that are timed.
            answer = graphs.analyse(jars, "cha", "--profile", hint, "--compare")
            self.results.measurements[program.name] = answer.document["measurements"]
            self.results.observed[program.name] = answer.document["observed"]
            cha = answer.graph(classes)
            for algorithm, mode in spark.MODES.items():
                answer = graphs.analyse(jars, algorithm, "--profile", hint)
                ours = answer.graph(classes)
                side = Side(answer.cost, ours.methods, ours.edges, ours.recall(executed, classes))
                contest = Contest(program.name, algorithm, side, answer.executed_edges(executed))
                self.results.contests.append(contest)
                self._steps.say(f"  {algorithm}: {side}")
                if with_soot:
                    with self._steps.step(f"{program.name}: Soot's {mode} mode"):
                        cost, theirs = spark.analyse(self.jvm, mode, jars, log)
                        recall = theirs.recall(executed, classes)
                        contest.soot = Side(cost, theirs.methods, theirs.edges, recall)
                        contest.shared = graphs.shared_sites(ours, theirs, cha)
                        self._steps.say(f"  {contest.soot}\n  {contest.shared}")

    def measure_cold(self, programs: Sequence[Program]) -> None:
        """Cold caches cost any program the same, so this takes the one with our smallest lead."""
        for algorithm in spark.MODES:
            margins = {
                each.soot.cost.seconds - each.ours.cost.seconds: each
                for each in self.results.contests
                if each.algorithm == algorithm and each.soot
            }
            if margins:
                contest = margins[min(margins)]
                (program,) = (each for each in programs if each.name == contest.program)
                with self._steps.step(f"{program.name}: {algorithm} with cold caches"):
                    hint = ("--profile", self._profile(program, "short"))
                    jars = original_jars(program)
                    contest.cold = graphs.analyse(jars, algorithm, *hint, cold=True).cost

    def measure_growth(self) -> None:
        for count in (1, *copies.COUNTS):
            with self._steps.step(f"VTA on {count} times {copies.PROGRAM.name}"):
                jars = copies.write_copies(self.jvm, count, self._folder / "copies")
                cost, methods = graphs.summarise(jars, copies.MAIN, "vta")
                # The first run only fills the caches.
                earlier = [each for each in self.results.growth if each.copies != count]
                self.results.growth = [*earlier, Growth(count, methods, cost)]

    def _profile(self, program: Program, length: str) -> Path:
        return self._folder / f"{program.name}-{length}.jxp"


def _classes(jars: Sequence[Path]) -> set[str]:
    names: set[str] = set()
    for jar in jars:
        with open_archive(jar) as archive:
            names.update(binary_name(entry.name) for entry in archive.classes)
    return names
