"""python -m reddbook.build.printing.typeset SOURCE: one Typst file to a PDF beside it.

Prints the number of pages and where each label fell, as JSON. Typst gives no memory back, hence the process.
"""

import sys
from importlib.resources import files
from pathlib import Path

import typst


def main(source: Path) -> None:
    fonts = [str(files("font_source_sans_pro") / "files")]
    compiler = typst.Compiler(str(source), font_paths=fonts, ignore_system_fonts=True)
    try:
        compiler.compile(output=str(source.with_suffix(".pdf")), pdf_standards=["ua-1"])
        print(compiler.query("<places>", field="value", one=True))
    except typst.TypstError as error:
        sys.exit(error.diagnostic[:3000])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
