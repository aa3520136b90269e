import csv
import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from reddbook import limits
from reddbook.cli.app import estimate_app, file_option
from reddbook.errors import InputError, Problem


def _as_proportion(level: str) -> float:
    """Read by the rule for the setting `level`."""
    from reddbook.project import KindSettings

    try:
        return KindSettings.model_validate({"level": level}).level
    except ValueError:
        remedy = "Write it as 0.95 or 95%, from 50% to 99.99%."
        raise InputError(Problem("--level", f"'{level}' is not a level of limits.", remedy)) from None


@estimate_app.command()
def cjs(
    histories: Annotated[
        Path,
        typer.Argument(exists=True, dir_okay=False, help="A tag column, then 0, 1 or 2 for each period."),
    ],
    chops: Annotated[Path, file_option("One row: carcasses chopped at first sight in each period.")],
    covariates: Annotated[
        Path | None, file_option("Tag, sex and fork length. Adds the ranking of the nine models.")
    ] = None,
    intervals: Annotated[Path | None, file_option("One row: the gaps between periods.")] = None,
    subsampling: Annotated[Path | None, file_option("One row: k where one carcass in k was handled.")] = None,
    flow: Annotated[
        Path | None, file_option("One row: flow, or the like, in each period. Capture depends on it.")
    ] = None,
    length_unit: Annotated[
        Literal["mm", "cm", "in"] | None, typer.Option(help="Where it is unclear.")
    ] = None,
    model: Annotated[int, typer.Option(min=1, max=9, help="escapeMR's number for the model to report.")] = 1,
    draws: Annotated[
        int, typer.Option(min=0, max=limits.DRAWS, help="Bootstrap draws; 0 for no limits.")
    ] = 1000,
    bootstrap: Annotated[
        Literal["whole-run", "seen-only"], typer.Option(help="seen-only is escapeMR's.")
    ] = "whole-run",
    seed: Annotated[int, typer.Option(min=0)] = 1,
    level: Annotated[str, typer.Option(help="Of the limits, such as 0.9 or 90%.")] = "0.95",
    as_csv: Annotated[bool, typer.Option("--csv", help="Print only a row of results.csv.")] = False,
) -> None:
    """Escapement from escapeMR files, by the Cormack-Jolly-Seber superpopulation model."""
    from reddbook.cautions import caution_line, codes, gathered
    from reddbook.exhibits.delimited import RESULT_COLUMNS
    from reddbook.exhibits.formats import plain
    from reddbook.kinds.carcass import midseason
    from reddbook.kinds.carcass.exhibits import terminal

    proportion = _as_proportion(level)
    files = midseason.Files(
        histories=histories,
        chops=chops,
        covariates=covariates,
        intervals=intervals,
        subsampling=subsampling,
        flow=flow,
        length_unit=length_unit,
    )
    answer = midseason.estimate(
        files, number=model, draws=draws, seed=seed, resample=bootstrap, level=proportion
    )
    for note in terminal.notes(answer):
        print(f"Note: {note}", file=sys.stderr)
    if as_csv:
        found = answer.sampled.estimate(proportion)
        numbers = map(plain, (found.value, found.lower, found.upper))
        csv.writer(sys.stdout, lineterminator="\n").writerows(
            [RESULT_COLUMNS, ["", "", "", "escapement", "cjs", *numbers, "", codes(answer.cautions)]]
        )
    else:
        print(terminal.describe(answer, proportion))
    for group in gathered(answer.cautions):
        print(caution_line(group), file=sys.stderr if as_csv else sys.stdout)
