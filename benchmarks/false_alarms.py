"""How often sound seasons draw a caution about their data, and how often a spoiled one passes in silence.

python benchmarks/false_alarms.py [SEEDS] [SEEDS FOR THE HABITS] [FOLDER OF COMPLETE WEIR SEASONS]
"""

import sys
import tempfile
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

from cautions.habits import HABITS
from cautions.sound import LAYOUTS, outcome, sound
from cautions.test_habits import verdict
from reddbook.caution_codes import OF_DATA


def doubted(params: Path) -> set[tuple[object, ...]]:
    found = outcome(params, with_numbers=False)
    stops = {("stop", None, None)} if found.problems else set()
    return stops | {(each.code, each.river, each.year) for each in found.cautions if each.code in OF_DATA}


def false_alarms(seeds: int) -> None:
    """A project with several seasons counts as an alarm if any of them has one."""
    for layout in LAYOUTS:
        codes: Counter[object] = Counter()
        alarms = 0
        for seed in range(1, seeds + 1):
            with tempfile.TemporaryDirectory() as folder:
                found = {code for code, *_ in doubted(sound(layout, seed).write(Path(folder)))}
            alarms += bool(found)
            codes.update(found)
        print(f"{layout}: {alarms} of {seeds} sound projects {dict(codes)}", flush=True)


def silent_habits(seeds: int) -> None:
    verdicts: Counter[str] = Counter()
    for habit in HABITS:
        for seed in range(1, seeds + 1):
            with tempfile.TemporaryDirectory() as folder:
                found = verdict(habit, seed, Path(folder))
            verdicts[found if found in ("same", "stop", "silent") else "caution"] += 1
            if found == "silent":
                print(f"silent: {habit.name}, seed {seed}", flush=True)
    print(dict(verdicts))


def real_seasons(folder: Path) -> None:
    for file in sorted(folder.resolve().glob("*.csv")):
        with tempfile.TemporaryDirectory() as name:
            params = Path(name) / "report.yml"
            chapter = f"{{kind: weir, data: {{counts: '{file.as_posix()}'}}}}"
            params.write_text(f"format: 2\ntitle: Counts\nchapters: [{chapter}]\n", encoding="utf-8")
            found = outcome(params, with_numbers=False)
            for each in [*found.problems, *found.cautions]:
                print(file.stem, getattr(each, "year", ""), getattr(each, "code", "stop"), each)


if __name__ == "__main__":
    sound_seeds, spoiled_seeds, *folders = [*sys.argv[1:], *["40", "2"][len(sys.argv) - 1 :]]
    false_alarms(int(sound_seeds))
    silent_habits(int(spoiled_seeds))
    for folder in folders:
        real_seasons(Path(folder))
