import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from reddbook.cli.app import app
from reddbook.words import listed, plural

if TYPE_CHECKING:
    from reddbook.drafting.document import Question


def _ask(question: "Question") -> None:
    """Enter alone leaves the question in the params file."""
    from reddbook.drafting.document import NOTHING, typed_answer

    empty = f"; the word {NOTHING} leaves it empty" if "empty" in question.wording else ""
    while True:
        print(f"\n{question.wording}")
        try:
            text = typer.prompt(f"Answer (Enter puts it off{empty})", default="", show_default=False).strip()
        except typer.Abort:
            raise EOFError from None
        if not text or typed_answer(question, text):
            return
        print("That is not one of the answers.")


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", file_okay=False, help="A new or empty folder.")],
    kind: Annotated[str, typer.Option(help="carcass, weir, ages, recruitment, cohort, forecast or otolith.")],
    more: Annotated[list[Path] | None, typer.Argument(hidden=True, metavar="")] = None,
    files: Annotated[
        list[Path] | None,
        typer.Option(
            "--from", metavar="FILE...", help="Your own files, or a folder of them, to copy and draft from."
        ),
    ] = None,
    river: Annotated[str | None, typer.Option(help="With --from: the river that the report is of.")] = None,
    species: Annotated[str | None, typer.Option(help="With --from: the one species to report on.")] = None,
) -> None:
    """Start a project from your own files, or else from labelled simulated data."""
    if not files and (more or river or species):
        raise typer.BadParameter("Files, --river and --species go with --from.", param_hint="--from")
    if not files:
        from reddbook.kinds.starter import new_project

        params = new_project(folder, kind)
        print(f"Wrote {params}, with simulated data in data/ and your own pages in pages/.")
        print(f"Next: change to {folder} and run 'reddbook build'.")
        return
    from reddbook.drafting.project import draft_project
    from reddbook.drafting.stocks import Wishes

    has_terminal = bool(sys.stdin and sys.stdin.isatty() and sys.stdout.isatty())
    drafted = draft_project(
        folder, kind, [*files, *(more or [])], Wishes(river, species), _ask if has_terminal else None
    )
    print(f"Wrote {drafted.params}, with a copy of your files in data/. Its comments give each guess.")
    for name, labels in drafted.read.items():
        print(f"  {name}: {listed(labels)}")
    if drafted.unread:
        print(f"  not read: {listed(drafted.unread)}")
    needed = sum(not question.optional for question in drafted.open_questions)
    if needed:
        print(f"{needed} {plural(needed, 'question')} in it must be answered before there is an estimate.")
    if optional := len(drafted.open_questions) - needed:
        print(
            f"{optional} optional {plural(optional, 'question leaves', 'questions leave')} out a column or file until answered."
        )
    print(f"Next: change to {folder} and run 'reddbook check', then 'reddbook build'.")
