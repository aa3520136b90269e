"""Record what a released commit promises, for the tests in this folder to hold later ones to.

Run it with that commit's `lib` folder first on PYTHONPATH. It writes `projects/<kind>.zip` and
`surface.json` beside itself. Neither is ever edited by hand.

The tests import this module as `released.record`, so only the functions that record may import internals.
"""

import ast
import importlib
import inspect
import json
import os
import re
import subprocess
import sys
import tempfile
import typing
import zipfile
from functools import cached_property
from pathlib import Path

import numpy

HERE = Path(__file__).parent
KINDS = ("ages", "carcass", "cohort", "forecast", "otolith", "recruitment", "weir")
COMMANDS = ("build", "check", "diff", "estimate cjs", "estimate weir", "fetch", "init")
# What docs/library.md and each kind's page name. A module alone stands for all that it defines.
MANUAL = """
errors: InputError Problem
exhibits: COUNT LABEL PERCENT P_VALUE TEXT Column Figure Table cite fixed heading italic math omit percent
exhibits: quote ranged record ref say show warn
exhibits.charts: Axis bars base intervals lines scatter
inputs.reader: read_table
inputs.schema: Field Schema row_problems
kinds: Chapter Job Kind Report open_chapter open_report
kinds.ages: age_2_share estimate load_collection load_escapement load_lengths load_overview seasons total_fish
kinds.carcass: Composition Reaches estimate load_history load_season
kinds.cohort: analyze load_stock returns_at_age vital_rates
kinds.forecast: load_outlook load_study
kinds.otolith: Collection fit_growth load_collection screen figures profile_figures summaries tables
kinds.otolith.figures:
kinds.otolith.profile_figures:
kinds.otolith.summaries:
kinds.otolith.tables:
kinds.recruitment: estimate load_series
kinds.weir: estimate load_history load_season
methods.age_ratio: apportion cohort_ratios draw_ratios ratio_of_sums run_at_age
methods.anova: additive_anova
methods.borrowed_cv: petersen_cv
methods.carcass_estimators: Estimators
methods.carcass_simulator: SurveyDesign simulate_survey
methods.cjs: MODELS Model bootstrap by_period escapement fit fit_tests rank_models
methods.cohorts: Calendar reconstruct reconstruct_from_rates unfished
methods.control_rule: ControlRule
methods.darroch:
methods.detection: detection
methods.estimate: Estimate NoEstimateError Sampled
methods.forecast_evaluation: evaluate
methods.gamm: fit_gamm
methods.gaps: fit_local_level hour_gap
methods.habitats: Basin Habitat assign_habitats rearing_habitats
methods.histories: Histories
methods.increments: age_at_radius increment_widths residence_days
methods.infill: predict_count
methods.intervention: intervention
methods.jolly_seber:
methods.kimura_chikuni: iterate kimura_chikuni resample
methods.length_cutoffs: crossing nadir smoothed_frequency
methods.mann_kendall:
methods.operating_model: Design Scenario Stock simulate
methods.otolith_simulator: OtolithDesign Stay simulate_otolith
methods.paired: paired_test
methods.petersen:
methods.rate_distribution: Rate fit_rate
methods.recruits: by_cohort expand_return_year reconstruct_backward
methods.run_timing:
methods.schaefer:
methods.sibling: fit_sibling forecast_aggregate forecast_by_age
methods.strontium: interpolate_profile voltage_breakpoint
methods.tag_expansion: expand_tags fit_truncated_normal legal_share
methods.thin_plate: spline_columns
"""


def record_project(kind):
    """The project that `init` writes, with its build's numbers and part names under `released/`."""
    with tempfile.TemporaryDirectory() as scratch:
        project, out = Path(scratch) / kind, Path(scratch) / "out"
        command = [sys.executable, "-m", "reddbook"]
        subprocess.run([*command, "init", project, "--kind", kind], check=True)
        subprocess.run([*command, "build", "--format", "html", "--out", out], cwd=project, check=True)
        book = out / kind
        files = {p.relative_to(project).as_posix(): p.read_bytes() for p in project.rglob("*") if p.is_file()}
        files |= {f"released/{name}": (book / name).read_bytes() for name in ("results.csv", "values.csv")}
        facts = {
            "numpy": numpy.__version__,
            "exhibits": sorted(p.stem for folder in ("tables", "figures") for p in (book / folder).iterdir()),
            "parts": printed_parts(project / "params" / f"{kind}.yml", book),
        }
        files["released/book.json"] = json.dumps(facts, indent=1).encode()
    with zipfile.ZipFile(HERE / "projects" / f"{kind}.zip", "w") as archive:
        for name, content in sorted(files.items()):
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 9)


def printed_parts(params, book):
    from reddbook.build.manuscript import compose
    from reddbook.build.plan import make_plan
    from reddbook.build.request import Request

    plan = make_plan(params, Request())
    notebooks = [json.loads((book / "notebooks" / f"{t.name}.ipynb").read_bytes()) for t in plan.tasks]
    return sorted({part.ref for page in compose(plan, notebooks).pages for part in page.parts if part.task})


def notebooks():
    from reddbook.paths import BUNDLED

    return {
        f"{path.parent.name}/{path.stem}": json.loads(path.read_bytes())["cells"]
        for path in sorted((BUNDLED / "notebooks").glob("*/*.ipynb"))
    }


def find(module, name):
    owner = importlib.import_module(module)
    return getattr(owner, name) if hasattr(owner, name) else importlib.import_module(f"{module}.{name}")


def used_by_notebooks():
    """Each (module, name) that a notebook imports or reaches through a module, and every attribute's name."""
    names, attributes = set(), set()
    for cells in notebooks().values():
        tree = ast.parse("\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"))
        modules = {}
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("reddbook"):
                for alias in node.names:
                    names.add((node.module, alias.name))
                    if inspect.ismodule(found := find(node.module, alias.name)):
                        modules[alias.asname or alias.name] = found
        for node in (node for node in ast.walk(tree) if isinstance(node, ast.Attribute)):
            attributes.add(node.attr)
            module = modules.get(getattr(node.value, "id", None))
            if module and hasattr(module, node.attr):
                names.add((module.__name__, node.attr))
    return names, attributes


def named_in_manual():
    names = set()
    for line in MANUAL.strip().splitlines():
        module, _, listed = f"reddbook.{line}".partition(":")
        own = [
            name
            for name, value in vars(importlib.import_module(module)).items()
            if getattr(value, "__module__", None) == module and not name.startswith("_")
        ]
        names |= {(module, name) for name in listed.split() or own}
    return names


def parameters(function):
    """As a signature is written: "year=" has a default, and "*" comes before keyword-only parameters."""
    written = []
    for each in inspect.signature(function).parameters.values():
        if each.kind is each.KEYWORD_ONLY and not any(name.startswith("*") for name in written):
            written.append("*")
        stars = {each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}.get(each.kind, "")
        written.append(stars + each.name + ("" if each.default is each.empty else "="))
    return ", ".join(written)


def members(cls):
    """A class's public attributes. A method's value is its function; any other's is None or its getter."""
    found = dict.fromkeys(re.findall(r"self\.(\w+)(?::[^=\n]+)? = ", source_of(cls)))
    for base in reversed(cls.__mro__):
        if base.__module__.startswith("reddbook"):
            found |= dict.fromkeys(inspect.get_annotations(base)) | vars(base)
    return {name: value for name, value in found.items() if not name.startswith(("_", "model_"))}


def source_of(cls):
    return "".join(inspect.getsource(base) for base in cls.__mro__ if base.__module__.startswith("reddbook"))


def classes_in(hint):
    if inspect.isclass(hint) and hint.__module__.startswith("reddbook"):
        return [hint]
    return [cls for argument in typing.get_args(hint) for cls in classes_in(argument)]


def returned(function):
    function = function.fget if isinstance(function, property) else function
    function = function.func if isinstance(function, cached_property) else function
    if not inspect.isfunction(function):
        return []
    hint = function.__annotations__.get("return")
    return classes_in(function.__globals__.get(hint) if isinstance(hint, str) else hint)


def record_surface():
    from reddbook.paths import BUNDLED

    used, attributes = used_by_notebooks()
    manual = " ".join(page.read_text(encoding="utf-8") for page in (BUNDLED / "docs").glob("*.md"))
    attributes |= set(re.findall(r"\w+", " ".join(re.findall(r"`([^`]+)`", manual))))
    names, waiting = {}, []
    for module, name in sorted(used | named_in_manual()):
        value = find(module, name)
        exception = inspect.isclass(value) and issubclass(value, Exception)
        # Chapters and reports are opened, and never constructed, by users.
        constructed = inspect.isclass(value) and not exception and name not in ("Chapter", "Report")
        is_model = hasattr(value, "model_fields")
        called = inspect.isfunction(value) or (constructed and not is_model)
        names[f"{module}:{name}"] = parameters(value) if called else None
        waiting += [value] if inspect.isclass(value) else returned(value)
    classes = {}
    while waiting:
        cls = waiting.pop()
        if (key := f"{cls.__module__}:{cls.__name__}") in classes:
            continue
        # All of a statistical result is public; of anything else, what a notebook or the manual names.
        public = {
            name: value
            for name, value in members(cls).items()
            if name in attributes or cls.__module__.startswith("reddbook.methods")
        }
        classes[key] = {name: parameters(v) if inspect.isfunction(v) else None for name, v in public.items()}
        hints = inspect.get_annotations(cls)
        for name, value in public.items():
            waiting += returned(value) + classes_in(hints.get(name))
    parts = {
        name: [t for c in cells for t in c["metadata"].get("tags", []) if t.startswith("part:")]
        for name, cells in notebooks().items()
    }
    commands = {command: flags(command) for command in COMMANDS}
    surface = {"names": names, "classes": classes, "commands": commands, "notebooks": parts}
    (HERE / "surface.json").write_text(json.dumps(surface, indent=1, sort_keys=True) + "\n", encoding="utf-8")


def flags(command):
    """The flags that a command's help lists."""
    arguments = [sys.executable, "-m", "reddbook", *command.split(), "--help"]
    environment = os.environ | {"COLUMNS": "200", "PYTHONUTF8": "1"}
    text = subprocess.run(
        arguments, capture_output=True, encoding="utf-8", check=True, env=environment
    ).stdout
    return sorted(set(re.findall(r"--[a-z][a-z-]+", re.sub(r"\x1b\[[\d;]*m", "", text))))


if __name__ == "__main__":
    record_surface()
    for kind in KINDS:
        record_project(kind)
