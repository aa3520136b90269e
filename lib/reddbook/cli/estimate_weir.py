import csv
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated, Literal

import typer

from reddbook.cli.app import DataDir, estimate_app, file_option


@estimate_app.command()
def weir(
    file: Annotated[
        Path,
        typer.Argument(
            exists=True, dir_okay=False, help="Hourly or daily counts, a row a fish, or a params file."
        ),
    ],
    outages: Annotated[Path | None, file_option("The start and end of each outage.")] = None,
    trap_checks: Annotated[Path | None, file_option("Paired counter and trap counts.")] = None,
    column: Annotated[
        list[str] | None, typer.Option(metavar="OURS=YOURS", help="A heading of FILE, such as count=Chinook.")
    ] = None,
    species: Annotated[
        list[str] | None,
        typer.Option(help="Which to count, if FILE has several. Repeat it to add several together."),
    ] = None,
    season_start: Annotated[
        str | None, typer.Option(help="Such as 'July 1', if a season crosses New Year.")
    ] = None,
    unlisted: Annotated[
        Literal["missed", "no-fish", "in-next-row", "in-previous-row"] | None,
        typer.Option(help="What an hour or day with no row means."),
    ] = None,
    part_periods: Annotated[
        Literal["missed", "sampled"] | None,
        typer.Option(help="sampled, if a part of each hour is counted by design."),
    ] = None,
    gap_filling: Annotated[
        Literal["run-curve", "local-level"] | None,
        typer.Option(help="The model for missed days. Default: local-level. New reports use run-curve."),
    ] = None,
    year: Annotated[
        int | None, typer.Option(min=1800, max=2200, help="The season. Default: the latest.")
    ] = None,
    data_dir: DataDir = None,
    level: Annotated[
        str | None, typer.Option(help="The level of the limits, such as 0.9 or 90%. Default: 0.95.")
    ] = None,
    as_csv: Annotated[bool, typer.Option("--csv", help="Print only rows of results.csv.")] = False,
) -> None:
    """Passage so far at a counting station, with its gaps filled, and the season's total if it can be projected."""
    from reddbook.cautions import caution_line, gathered
    from reddbook.exhibits.delimited import RESULT_COLUMNS, inert
    from reddbook.kinds.weir import midseason
    from reddbook.kinds.weir.exhibits import terminal
    from reddbook.notes import note_lines
    from reddbook.project.checks import chapter_notes

    pairs = [text.partition("=") for text in column or []]
    if not all(all(pair) for pair in pairs):
        raise typer.BadParameter("Write it as OURS=YOURS, such as count=Chinook.", param_hint="--column")
    others = {"outages": outages, "trap_checks": trap_checks}
    settings = {"species": species, "season_start": season_start, "unlisted": unlisted, "level": level}
    settings |= {"part_periods": part_periods, "gap_filling": gap_filling}
    with ExitStack() as stack:
        if file.suffix.lower() not in (".yml", ".yaml"):
            columns = {ours: yours for ours, _, yours in pairs}
            # A command has no format version, so it keeps the model that scripts were written against.
            settings["gap_filling"] = gap_filling or "local-level"
            chapters = [stack.enter_context(midseason.chapter_of_files(file, columns, others, settings))]
        elif pairs or any(others.values()) or any(settings.values()):
            raise typer.BadParameter(
                "With a params file, only --year, --csv and --data-dir apply. Set the others in the file.",
                param_hint="FILE",
            )
        else:
            chapters = midseason.weir_chapters(file, data_dir)
        answers: list[str] = []
        rows: list[tuple[object, ...]] = [RESULT_COLUMNS]
        cautions = []
        for chapter in chapters:
            standings = midseason.latest(chapter, year)
            for each, own in zip(standings, midseason.cautions(chapter, standings), strict=True):
                answers += filter(None, [terminal.describe(each.passage), terminal.projection(each)])
                rows += [tuple(map(inert, row)) for row in terminal.result_rows(each, own)]
                cautions += own
    notes = [*chapters[0].report.notices, *(note for chapter in chapters for note in chapter_notes(chapter))]
    for line in note_lines(dict.fromkeys(notes)):
        print(line, file=sys.stderr)
    if as_csv:
        csv.writer(sys.stdout, lineterminator="\n").writerows(rows)
    else:
        print(*answers, sep="\n\n")
    for group in gathered(cautions):
        print(caution_line(group), file=sys.stderr if as_csv else sys.stdout)
