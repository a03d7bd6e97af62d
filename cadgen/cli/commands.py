"""The commands that work on config files."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

import cadgen
from cadgen.cli import calculators
from cadgen.cli.terminal import print_checks, print_json, print_rule
from cadgen.errors import Fault, InputError, refuse

app = typer.Typer(
    help="Road intersections and interchanges, from a TOML file to a checked DXF plan.",
    epilog="Exit 0: done. 1: a check failed. 2: bad input, with nothing written or replaced.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.add_typer(calculators.app, name="solve")

_WRITER = "cadgen.output.dxf"
"""It brings in ezdxf, which is slow to import."""
Folder = Annotated[Path, typer.Option("-o", "--out", metavar="DIR", help="Folder to write to.")]


def _version(asked: bool) -> None:
    if asked:
        print(f"cadgen {cadgen.__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


@app.command()
def build(
    configs: Annotated[list[Path], typer.Argument(metavar="CONFIG...", help="TOML files.")],
    out: Folder = Path("out"),
    formats: Annotated[
        list[str] | None,
        typer.Option("--with", metavar="LIST", help="Also write: pdf,png,svg,html,csv,landxml,layouts."),
    ] = None,
    strict: Annotated[bool, typer.Option("--strict", help="Exit 1 if a check fails. It is still drawn.")] = False,
) -> None:
    """Draw each design as DXF sheets, write its JSON, and print its checks."""
    from cadgen import pipeline
    from cadgen.cores import all_cores

    chosen = pipeline.chosen_formats(formats or ())
    faults: list[Fault] = []
    built = []
    with all_cores(_WRITER):
        for config in dict.fromkeys(configs):
            try:
                built.append(pipeline.assess(cadgen.load(config)))
            except InputError as error:
                faults += error.faults
    if faults:
        raise InputError(*faults)
    files: dict[str, bytes] = {}
    for assessment in built:
        with all_cores(_WRITER):
            own = pipeline.render(assessment, chosen).files
        if clash := {name.casefold() for name in own} & {name.casefold() for name in files}:
            problem = f"another config also writes {min(clash)}; rename one, or build them into two folders"
            raise InputError(Fault(problem, file=str(assessment.design.source.path)))
        assessment.design.check_spared(out, own)
        files |= own
    written = pipeline.write(out, [assessment.design.name for assessment in built], files)
    for assessment in built:
        print_checks(assessment)
    print("\n".join(f"wrote {path}" for path in written))
    if strict and any(assessment.status == "fail" for assessment in built):
        raise typer.Exit(1)


@app.command()
def check(
    config: Annotated[Path, typer.Argument(metavar="CONFIG", help="A TOML file.")],
    as_json: calculators.AsJson = False,
) -> None:
    """Print a design's checks without drawing it. Exit 1 if one fails."""
    from cadgen.pipeline import assess
    from cadgen.results import results_of

    assessment = assess(cadgen.load(config))
    if as_json:
        print_json(results_of(assessment).to_dict())
    else:
        print_checks(assessment)
    if assessment.status == "fail":
        raise typer.Exit(1)


@app.command()
def watch(
    config: Annotated[Path, typer.Argument(metavar="CONFIG", help="A TOML file.")],
    port: Annotated[
        int | None, typer.Option("--port", metavar="N", min=0, max=65535, help="On 127.0.0.1. Default: a free one.")
    ] = None,
    no_open: Annotated[bool, typer.Option("--no-open", help="Do not open the browser.")] = False,
) -> None:
    """Show the sheets and checks in a browser, anew on each save, until Ctrl-C. It writes no file."""
    from cadgen.watch import watch_design

    watch_design(config, port or 0, may_open=not no_open)


@app.command()
def fix(
    config: Annotated[Path, typer.Argument(metavar="CONFIG", help="A TOML file. It is not changed.")],
    out: Annotated[
        Path | None, typer.Option("-o", "--out", metavar="FILE", help="File to write. Default: NAME-fixed.toml.")
    ] = None,
    allow: Annotated[
        list[str] | None, typer.Option("--allow", metavar="LIST", help="May also change: speed,control,clear.")
    ] = None,
    comparing: Annotated[
        bool,
        typer.Option("--compare", help="Write NAME-options.html, and a config for each answer to a skew crossing."),
    ] = False,
) -> None:
    """Write a config that mends what fails, and print each edit. Exit 1 if something still fails."""
    from cadgen.cli.fixes import print_fixed, print_options, trial_counter
    from cadgen.mending import fix_design
    from cadgen.mending.moves import allowances

    allowed, design = allowances(allow or ()), cadgen.load(config)
    if comparing:
        from cadgen.mending.options import compare

        with trial_counter() as progress:
            options, written = compare(design, out, allowed, progress)
        print_options(options, written, design.keys.drawing.language)
        is_mended = any(option.assessment and option.assessment.status != "fail" for option in options)
    else:
        with trial_counter() as progress:
            fixed = fix_design(design, out, allowed, progress)
        print_fixed(fixed, design.keys.drawing.language)
        is_mended = fixed.status != "fail"
    if not is_mended:
        raise typer.Exit(1)


@app.command()
def init(
    example: Annotated[str, typer.Argument(metavar="[EXAMPLE]", help="The example to start from.")] = "crossroads",
    out: Annotated[str | None, typer.Option("-o", "--out", metavar="FILE", help="File to write; - prints it.")] = None,
    listing: Annotated[bool, typer.Option("--list", help="List the examples.")] = False,
) -> None:
    """Write a commented starter file, EXAMPLE.toml. It never replaces a file."""
    from cadgen.config.starters import starter_files, starters
    from cadgen.output.files import replace_files

    if listing:
        print("\n".join(f"{name:24}{about}" for name, about in starters().items()))
        return
    (name, content), *companions = starter_files(example).items()
    if out == "-":
        print(content.decode(), end="")
        return
    target = Path(out or name) / name if out and Path(out).is_dir() else Path(out or name)
    if target.exists():
        raise refuse(f"{target} is already there; give another name with -o")
    files = {target.name: content} | {name: data for name, data in companions if not (target.parent / name).exists()}
    print("\n".join(f"wrote {path}" for path in replace_files(target.parent, files)))


@app.command()
def library(
    sweep: Annotated[Path, typer.Argument(metavar="SWEEP", help="A config with a [sweep] table, or a CSV of designs.")],
    out: Annotated[Path | None, typer.Option("-o", "--out", metavar="DIR", help="Folder. Default: out/NAME.")] = None,
    jobs: Annotated[
        int | None, typer.Option("-j", "--jobs", min=1, max=60, help="Processes. Default: all cores.")
    ] = None,
    formats: Annotated[
        list[str] | None,
        typer.Option(
            "--with",
            metavar="LIST",
            help="pdf: one bound PDF. blocks: one DXF of blocks. Also png,svg,html,csv,landxml,layouts.",
        ),
    ] = None,
) -> None:
    """Build every combination of a sweep, with an index. Run it again to finish or update it."""
    from cadgen.cli.terminal import progress_bar
    from cadgen.library import build_library, library_formats

    folder, chosen = out or Path("out", sweep.stem), library_formats(formats or ())
    with progress_bar() as advance:
        entries, built = build_library(sweep, folder, chosen, jobs, advance)
    impossible = [entry for entry in entries if entry.status == "impossible"]
    for entry in impossible[:20]:
        print(f"{entry.number}: {entry.reason}")
    print(f"{len(entries)} designs: {built} built, {len(entries) - built} up to date; {len(impossible)} impossible")
    print(f"wrote {folder / 'index.html'}")


@app.command()
def rules(
    rule: Annotated[str | None, typer.Argument(metavar="[ID]", help="The rule to explain, such as angle.code.")] = None,
) -> None:
    """List every rule, or explain one: what it protects against, how it is measured, and its limits."""
    from cadgen.checks.catalogue import all_rules, unknown_rule

    if rule is None:
        print("\n".join(f"{known.id:30}{known.title.text()}" for known in all_rules().values()))
    elif problem := unknown_rule(rule.lower()):
        raise refuse(f"{rule} {problem}")
    else:
        print_rule(all_rules()[rule.lower()])


@app.command()
def standard() -> None:
    """Print the built-in design values, as a file to edit and name under [standard]."""
    from cadgen.standards import built_in_text

    print(built_in_text(), end="")


@app.command()
def schema() -> None:
    """Print the JSON Schema of a config, for editors."""
    from cadgen.config.design import json_schema

    print_json(json_schema())
