"""Runs generated programs, original and specialized: `python -m tests.differential --help`."""

import shutil
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from tests.differential.batches import FAULTS, Variant
from tests.differential.campaign import BATCH, saved_batch, summary
from tests.differential.draft import HEAP_SEEDS
from tests.differential.generator import generate
from tests.differential.removals import REMOVALS, Trials
from tests.differential.shrinking import shrink, write_case
from tests.support.jvm import JDKS

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
Folder = Annotated[Path, Option(help="Where figures and shrunk programs go")]
_FOLDER = Path("build/differential")


@app.command()
def run(
    programs: Annotated[int, Option(min=1)] = 5000,
    first: Annotated[int, Option(min=0, help="The first seed")] = 0,
    loads: Annotated[bool, Option(help="Programs that work on the heap, and lose loads")] = False,
    jobs: Annotated[int, Option(min=1)] = 1,
    resume: Annotated[bool, Option(help="Keep the batches that an earlier run finished")] = False,
    shrunk: Annotated[int, Option(min=0, help="How many failures to shrink")] = 3,
    folder: Folder = _FOLDER,
):
    """Compare many programs, and shrink those that fail. Exits with 1 if any does."""
    first += HEAP_SEEDS * (loads and first < HEAP_SEEDS)
    saved, seeds, records = folder / "batches", range(first, first + programs), []
    if not resume:
        shutil.rmtree(saved, ignore_errors=True)
    saved.mkdir(parents=True, exist_ok=True)
    batches = [seeds[at : at + BATCH] for at in range(0, programs, BATCH)]
    with ProcessPoolExecutor(jobs, get_context("spawn")) as pool:
        done = pool.map(partial(saved_batch, folder=saved), batches)
        for batch, record in zip(batches, done, strict=True):
            records.append(record)
            typer.echo(f"{batch.stop - first:,} of {programs:,}", err=True)
            for kind, seed, variant, detail in record["faults"]:
                typer.echo(f"{kind}: seed {seed} as {variant} {detail}")
    typer.echo("\n".join(summary(records)))
    faults = sorted(fault for each in records for fault in each["faults"])
    for kind, seed, variant, _ in [each for each in faults if each[0] != "crashed"][:shrunk]:
        reduce(seed, variant, kind, folder)
    raise typer.Exit(bool(faults))


@app.command("shrink")
def reduce(
    seed: int,
    variant: Annotated[str, typer.Argument(help='As `run` prints it: "c1 stress scrambled"')],
    fault: Annotated[str, Option(help=f"The kind to keep: {', '.join(FAULTS)}")] = "differing",
    folder: Folder = _FOLDER,
):
    """Shrink one failing program into a case for tests/specializer/cases."""
    if fault not in FAULTS:
        raise typer.BadParameter(f"there is no kind of fault called {fault}")
    settings = Variant.parse(variant)
    if program := shrink(generate(seed), settings, JDKS.values(), fault):
        typer.echo(write_case(program, settings, folder / "cases"))
    else:
        typer.echo(f"seed {seed} as {settings} does not fail by itself", err=True)
        raise typer.Exit(1)


@app.command()
def removals(
    names: Annotated[list[str] | None, typer.Argument(help=", ".join(REMOVALS))] = None,
    programs: Annotated[int, Option(min=1, help="Give up after so many")] = 500,
):
    """Remove safety checks one at a time. Exits with 1 if no program notices one."""
    if unknown := set(names or ()) - REMOVALS.keys():
        raise typer.BadParameter(f"there is no check called {min(unknown)}")
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        trials = Trials(Path(folder))
        for name in names or REMOVALS:
            verdict = trials.catch(REMOVALS[name], programs)
            missed |= not verdict.seeds
            typer.echo(f"{name}: {verdict}")
    raise typer.Exit(missed)


if __name__ == "__main__":
    app()
