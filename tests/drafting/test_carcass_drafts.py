"""One simulated season, kept in many ways, gives one estimate or a question."""

import gzip
import json
import random
from functools import cache

import numpy as np
import pandas as pd
import pytest

from cautions.sound import outcome
from drafting.drafts import answer, carcasses, draft, needed, totals, write
from reddbook.drafting.project import draft_project
from reddbook.drafting.stocks import Wishes
from reddbook.inputs.schema import ROW
from reddbook.kinds import open_chapter
from support import ROOT, reddbook


@pytest.fixture(scope="module")
def truth(tmp_path_factory):
    """The estimate from a plain file and a params file that nothing drafted."""

    @cache
    def truth(**design):
        folder = write(
            tmp_path_factory.mktemp("plain") / "p", {"fish.csv": carcasses(**design).drop(columns="is_new")}
        )
        text = "{format: 2, title: T, chapters: [{kind: carcass, data: {encounters: fish.csv}}]}"
        (folder / "report.yml").write_text(text, encoding="utf-8")
        return totals(folder / "report.yml")

    return truth


def letters(rows):
    names = {
        "date": "Survey Date",
        "action": "T/R/C",
        "tag": "Disc #",
        "sex": "Gender",
        "fork_length": "FL (cm)",
    }
    rows["action"] = rows["action"].str[0].str.upper()
    return {
        "survey.csv": "Mill Creek carcass survey\nCrew:,two\n\n"
        + rows[list(names)].rename(columns=names).to_csv(index=False)
    }


def two_columns(rows):
    fate = np.where(rows["action"] == "chop", "C", "R")
    tags = {"Tag applied": rows["tag"].where(rows["is_new"]), "Recap tag": rows["tag"].mask(rows["is_new"])}
    return {
        "survey.csv": pd.DataFrame(
            {"Date": rows["date"], **tags, "Rel/Chop": fate, "Head tag": rows.index + 50_000}
        )
    }


def flags(rows):
    said = {
        "Recapture?": np.where(rows["is_new"], "", "X"),
        "Chopped?": np.where(rows["action"] == "chop", "Y", "N"),
    }
    return {"survey.csv": pd.DataFrame({"Date": rows["date"], "Tag No": rows["tag"], **said})}


def repeats_alone(rows):
    return {
        "survey.csv": pd.DataFrame(
            {
                "Date": rows["date"],
                "Jaw tag": rows["tag"],
                "Released": np.where(rows["action"] == "chop", "No", "Yes"),
            }
        )
    }


def separate_tables(rows):
    rows["Fate"] = np.where(rows["action"] == "chop", "Chopped", "Released")
    new, untagged = rows[rows["is_new"] & (rows["tag"] != "")], rows[rows["tag"] == ""]
    chops = (
        pd.crosstab(untagged["date"], untagged["sex"])
        .rename(columns={"F": "Females", "M": "Males"})
        .reset_index()
    )
    columns = ["date", "tag", "Fate"]
    return {
        "survey.xlsx": {
            "Tagging": new[[*columns, "sex"]],
            "Recoveries": rows.loc[~rows["is_new"], columns],
            "Chops": chops,
            "Notes": pd.DataFrame({"About": ["Simulated."]}),
        }
    }


def database(rows):
    visit = rows["date"].rank(method="dense").astype(int)
    kinds = {"tag": 1, "recapture": 2, "chop": 3}
    fish = pd.DataFrame(
        {
            "ID": rows.index + 1,
            "SurveyID": visit,
            "DispositionID": rows["action"].map(kinds),
            "DiscTag": rows["tag"],
        }
    )
    surveys = pd.DataFrame(
        {"ID": visit, "SurveyDate": rows["date"], "DateEntered": "2024-02-01"}
    ).drop_duplicates()
    meanings = pd.DataFrame({"DispositionID": [1, 2, 3], "Disposition": ["Tagged", "Recaptured", "Chopped"]})
    return {"survey.xlsx": {"tblFish": fish, "tblSurveys": surveys, "tluDisposition": meanings}}


def colours(rows):
    number = pd.to_numeric(rows["tag"])
    parts = {
        "Tag colour": (number % 3).map({0: "Red", 1: "Blue", 2: "Green"}),
        "Tag number": (number // 3).astype("Int64"),
    }
    return {"survey.csv": rows[["date", "action"]].assign(**parts)}


def dates_written_once(rows):
    rows["date"] = pd.to_datetime(rows["date"]).dt.strftime("%d-%b").mask(rows["date"].duplicated())
    return {"survey 2023.csv": rows.drop(columns="is_new")}


def plain(rows):
    return rows.drop(columns="is_new")


def a_sheet_a_day(rows):
    days = plain(rows).groupby(pd.to_datetime(rows["date"]).dt.strftime("%b %d"), sort=False)
    return {"forms 2023.xlsx": {day: own.drop(columns="date") for day, own in days}}


def a_file_a_week(rows):
    return {f"week{number}.csv": own for number, (_, own) in enumerate(plain(rows).groupby("date"), 1)}


def a_sheet_a_week(rows):
    weeks = enumerate(plain(rows).groupby("date"), 1)
    return {"forms 2023.xlsx": {f"Week {number}": own.drop(columns="date") for number, (_, own) in weeks}}


def with_bulk_rows(rows, heading):
    chops = chops_by_day(rows).loc[lambda each: each > 0].reset_index(name=heading).assign(action="chop")
    return {"s.csv": pd.concat([plain(rows[rows["tag"] != ""]), chops]).astype({heading: "Int64"})}


def a_number_chopped(rows):
    return with_bulk_rows(rows, "No. Chopped")


def two_tags(rows):
    other = (pd.to_numeric(rows["tag"]) + 5000).astype("Int64")
    lost = ~rows["is_new"] & (rows.index % 4 == 0)
    return {
        "s.csv": rows[["date", "action"]].assign(
            **{"Left opercle tag": rows["tag"].mask(lost), "Right opercle tag": other}
        )
    }


def chops_by_day(rows):
    return rows[rows["tag"] == ""].groupby("date").size().reindex(rows["date"].unique(), fill_value=0)


def a_daily_log(rows):
    chops = chops_by_day(rows)
    tagged = rows[rows["action"] == "tag"].groupby("date").size().reindex(chops.index, fill_value=0)
    log = pd.DataFrame(
        {
            "Tagged": tagged,
            "Chop M": chops // 2,
            "Chop F": chops - chops // 2,
            "Total": chops + tagged,
            "Visibility": 2,
        }
    )
    return {"s.xlsx": {"Fish": plain(rows[rows["tag"] != ""]), "Log": log.reset_index()}}


def a_summary_and_samples_beside(rows):
    samples = rows[rows["is_new"]][::5][["date", "sex", "fork_length"]]
    return {
        "s.xlsx": {
            "Fish": plain(rows),
            "Daily": chops_by_day(rows).reset_index(name="Chops"),
            "Scale samples": samples,
        }
    }


def look_up_tables(rows):
    fish = rows[["date", "tag"]].assign(
        DispositionID=rows["action"].map({"chop": 1, "tag": 2, "recapture": 3})
    )
    return {
        "s.xlsx": {
            "Fish": fish,
            "luDisposition": pd.DataFrame(
                {"ID": [1, 2, 3], "Description": ["Chopped", "Tagged", "Recaptured"]}
            ),
        }
    }


def bulk_rows(rows, **columns):
    """Each of `columns` is made from the rows and their number of chops, which is blank where there is a tag."""
    table = with_bulk_rows(rows, "n")["s.csv"].reset_index(drop=True)
    chops = table.pop("n")
    return {"s.csv": table.assign(**{heading: make(table, chops) for heading, make in columns.items()})}


def no_chops_beside_a_tag(rows):
    return bulk_rows(rows, Chops=lambda _, chops: chops.fillna(0))


def a_running_total_of_chops(rows):
    return bulk_rows(rows, Chops=lambda _, chops: chops, CumChops=lambda _, chops: chops.cumsum())


def chops_by_sex_with_their_total(rows):
    return bulk_rows(
        rows, ChopM=lambda _, n: n // 3, ChopF=lambda _, n: n - n // 3, AllChopped=lambda _, n: n
    )


def numbers_of_males_and_females(rows):
    (table,) = bulk_rows(
        rows,
        Male=lambda table, n: (n // 3).mask(table["sex"] == "M", 1),
        Female=lambda table, n: (n - n // 3).mask(table["sex"] == "F", 1),
    ).values()
    return {"s.csv": table.drop(columns="sex")}


def a_tally_beside_the_first_fish(rows):
    tagged = plain(rows[rows["tag"] != ""])
    return {
        "s.csv": tagged.assign(Chops=tagged["date"].map(chops_by_day(rows)).mask(tagged["date"].duplicated()))
    }


def a_tally_that_sums_the_rows(rows):
    return {"s.csv": plain(rows).assign(Chops=rows["date"].map(chops_by_day(rows)))}


def m_for_mark(rows):
    tagged = rows[rows["tag"] != ""]
    said = {
        "Mark/Recap": np.where(tagged["is_new"], "M", "R"),
        "Chopped?": np.where(tagged["action"] == "chop", "Y", "N"),
    }
    return {
        "s.csv": tagged[["date", "tag"]].assign(**said),
        "chops.csv": chops_by_day(rows).reset_index(name="Chops"),
    }


def r_before_a_tag_of_another_file(rows):
    return a_file_a_week(rows.assign(tag=rows["tag"].where(rows["is_new"], "R-" + rows["tag"])))


LAYOUTS = [letters, two_columns, flags, repeats_alone, separate_tables, database, colours, dates_written_once]
LAYOUTS += [a_sheet_a_day, a_file_a_week, two_tags, a_daily_log, a_summary_and_samples_beside, look_up_tables]
LAYOUTS += [a_sheet_a_week, a_number_chopped, no_chops_beside_a_tag, a_running_total_of_chops]
LAYOUTS += [chops_by_sex_with_their_total, numbers_of_males_and_females, a_tally_beside_the_first_fish]
LAYOUTS += [a_tally_that_sums_the_rows, m_for_mark, r_before_a_tag_of_another_file]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_layout_needs_no_edit(tmp_path, truth, layout):
    drafted = draft(tmp_path, "carcass", layout(carcasses()))
    assert not drafted.open_questions
    assert totals(drafted.params) == truth()


@pytest.mark.parametrize("seed", range(6))
def test_the_order_case_and_company_of_columns_do_not_matter(tmp_path, truth, seed):
    rng = random.Random(seed)
    (table,) = rng.choice([two_columns, flags, colours])(carcasses()).values()
    extras = {
        "Crew": "A",
        "Water temp": [rng.randint(8, 14) for _ in table.index],
        "Scale card": table.index % 40,
        "Comments": "",
    }
    table = table.assign(**extras)
    table = table[rng.sample(list(table), table.shape[1])].rename(
        columns=rng.choice([str.upper, str.lower, lambda name: name.replace(" ", "_")])
    )
    assert totals(draft(tmp_path, "carcass", {"s.csv": table}).params) == truth()


def test_recoveries_that_are_never_seen_again_were_chopped(tmp_path, truth):
    files = two_columns(carcasses(chopped_on_recovery=True))
    drafted = draft(
        tmp_path, "carcass", {"survey.csv": files["survey.csv"].drop(columns="Rel/Chop").assign(Sex="F")}
    )
    assert "were seen again" in drafted.params.read_text(encoding="utf-8")
    assert totals(drafted.params) == truth(chopped_on_recovery=True)


def test_numbered_codes_are_questions_that_check_names(tmp_path, truth):
    rows = carcasses().drop(columns="is_new").rename(columns={"action": "Code"})
    rows["Code"] = rows["Code"].map({"tag": 1, "chop": 2, "recapture": 3})
    params = draft(tmp_path, "carcass", {"survey.csv": rows}).params
    message = reddbook("check", params, expect=2).stderr
    assert [f"What does '{code}' mean under 'Code'" in message for code in (1, 2, 3)] == [True] * 3
    answer(params, "tag", "chop", "recapture")
    assert totals(params) == truth()


def test_a_code_that_its_tags_belie_is_asked(tmp_path):
    rows = carcasses().drop(columns="is_new")
    rows["action"] = rows["action"].map(
        {"tag": "R", "chop": "C", "recapture": "T"}
    )  # released, and had a tag
    asked = " ".join(question.text for question in needed(draft(tmp_path, "carcass", {"survey.csv": rows})))
    assert "'R'" in asked and "'T'" in asked and "'C'" not in asked


def test_an_optional_question_leaves_out_its_column_and_not_the_estimate(tmp_path, truth):
    rows = carcasses().drop(columns="is_new")
    params = draft(
        tmp_path, "carcass", {"survey.csv": rows.assign(Spawned=np.resize(["S", "U", "S"], len(rows)))}
    ).params
    assert "'spawned' is not read" in reddbook("check", params).stdout
    assert totals(params) == truth() and open_chapter(params).table("encounters")["spawned"].isna().all()
    params.write_text(
        params.read_text(encoding="utf-8").replace("U: ANSWER_OPTIONAL", "U: unspawned"), encoding="utf-8"
    )
    assert set(open_chapter(params).table("encounters")["spawned"]) == {"spawned", "unspawned"}


@pytest.mark.parametrize(
    ("heading", "field", "yes"),
    [
        ("Prespawn mort", "spawned", "unspawned"),
        ("Spawned?", "spawned", "spawned"),
        ("Not spawned", "spawned", "unspawned"),
        ("Adipose present", "clipped", "no"),
        ("Ad clip", "clipped", "yes"),
        ("Adipose", "clipped", None),
    ],
)
def test_the_heading_says_what_yes_means(tmp_path, heading, field, yes):
    rows = carcasses().drop(columns="is_new")
    drafted = draft(
        tmp_path, "carcass", {"survey.csv": rows.assign(**{heading: np.resize(["Y", "N", "N"], len(rows))})}
    )
    read = open_chapter(drafted.params).table("encounters")[field]
    assert read.isna().all() and drafted.open_questions if yes is None else read[0] == yes


def test_counts_that_may_not_be_chops_are_asked_about(tmp_path, truth):
    rows = carcasses().drop(columns="is_new")
    drafted = draft(
        tmp_path,
        "carcass",
        {"survey.csv": rows, "daily.csv": rows.groupby("date").size().reset_index(name="Total")},
    )
    assert outcome(drafted.params).problems
    answer(drafted.params, "false")
    assert totals(drafted.params) == truth()


def test_headings_and_codes_stay_text(tmp_path, truth):
    rows = (
        carcasses().drop(columns="is_new").rename(columns={"tag": "Tag: {#1} 'a' \"b\" \\n", "sex": "null"})
    )
    rows["Spawned"] = np.resize(["*x", "null: [", "&y", "\\"], len(rows))
    drafted = draft(tmp_path, "carcass", {"a #1 [b], 'c'.csv": rows}, river="O'Hara: #2")
    assert totals(drafted.params) == truth() and open_chapter(drafted.params).river == "O'Hara: #2"


def test_a_sheet_of_another_river_is_left_out_or_estimated_apart(tmp_path, truth):
    files = {"tribs.xlsx": {"Mill Creek": plain(carcasses()), "Deer Creek": plain(carcasses(2))}}
    assert totals(draft(tmp_path / "one", "carcass", files, river="Mill Creek").params) == truth()
    assert totals(draft(tmp_path / "both", "carcass", files).params) == sorted(truth() + truth(seed=2))


def test_an_old_copy_is_a_question(tmp_path, truth):
    drafted = draft(
        tmp_path,
        "carcass",
        {"fish.csv": plain(carcasses()), "fish_OLD.csv": plain(carcasses())[:-40].assign(sex="F")},
    )
    answer(drafted.params, "true", "false")
    assert totals(drafted.params) == truth()


def test_a_recovery_on_the_row_of_its_carcass(tmp_path, truth):
    rows = carcasses(chopped_on_recovery=True)
    again = rows[~rows["is_new"]].set_index("tag")["date"]
    table = rows.loc[rows["is_new"], ["date", "tag"]].assign(**{"Recap date": rows["tag"].map(again)})
    assert totals(draft(tmp_path, "carcass", {"fish.csv": table}).params) == truth(chopped_on_recovery=True)


def test_an_access_database_needs_no_edit(tmp_path):
    path = next((ROOT / "tests/inputs/books").glob("*survey*.accdb*"))
    copy = tmp_path / "survey.accdb"
    copy.write_bytes(gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes())
    drafted = draft_project(tmp_path / "p", "carcass", [copy], Wishes())
    assert list(drafted.read) == ["encounters", "bulk_chops"] and not needed(drafted)
    data = {"encounters": "Carcasses", "bulk_chops": "Chops"}
    sources = {
        name: {"file": copy.name, "sheet": table, "join": {"sheet": "Surveys", "on": "Survey ID"}}
        for name, table in data.items()
    }
    (tmp_path / "own.yml").write_text(
        json.dumps({"format": 2, "title": "T", "chapters": [{"kind": "carcass", "data": sources}]}),
        encoding="utf-8",
    )
    assert totals(drafted.params) == totals(tmp_path / "own.yml")


@pytest.mark.parametrize("heading", ["Plus Ct", "Multiples"])
def test_numbers_beside_untagged_carcasses_alone_are_a_question(tmp_path, truth, heading):
    drafted = draft(tmp_path, "carcass", with_bulk_rows(carcasses(), heading))
    assert heading in needed(drafted)[0].text
    answer(drafted.params, heading)
    assert totals(drafted.params) == truth()


def test_a_row_that_only_holds_a_tally_is_no_carcass(tmp_path):
    rows = carcasses()
    tagged = plain(rows[rows["tag"] != ""])
    table = pd.concat([tagged, pd.DataFrame({"date": ["2023-12-26"], "action": "chop"})])
    table["Chops"] = table["date"].map(chops_by_day(rows)).fillna(9)
    inputs = open_chapter(draft(tmp_path, "carcass", {"s.csv": table}).params).inputs
    assert len(inputs.as_read("encounters")) == len(tagged)
    assert inputs.as_read("bulk_chops")["count"].sum() == (rows["tag"] == "").sum() + 9


def test_chops_that_may_be_among_the_others_are_not_added_unasked(tmp_path, truth):
    files = bulk_rows(carcasses(), Chops=lambda _, n: n, ChopsClipped=lambda _, n: n // 3)
    drafted = draft(tmp_path, "carcass", files)
    answer(drafted.params, "[Chops]")
    assert totals(drafted.params) == truth()


@pytest.mark.parametrize(("headings", "tick", "none"), [(("Male", "Female"), "✓", ""), ("MF", 1, 0)])
def test_ticks_give_the_sex(tmp_path, truth, headings, tick, none):
    rows = plain(carcasses())
    ticks = {heading: np.where(rows["sex"] == heading[0], tick, none) for heading in headings}
    table = rows.drop(columns="sex").assign(**ticks, Spawned=np.resize(["S", "U"], len(rows)))
    drafted = draft(tmp_path, "carcass", {"s.csv": table})
    assert len(drafted.open_questions) == 1 and totals(drafted.params) == truth()
    read = open_chapter(drafted.params).table("encounters", located=True).sort_values(ROW)
    assert list(read["sex"].str[0].str.upper().fillna("")) == list(rows["sex"])


def test_a_file_whose_column_names_another_river_is_a_question(tmp_path, truth):
    other = plain(carcasses(2)).assign(Stream="Deer Creek")
    other["date"] = pd.to_datetime(other["date"]) + pd.Timedelta(days=1)
    files = {"a.csv": plain(carcasses()).assign(Stream="Mill Creek"), "b.csv": other}
    drafted = draft(tmp_path, "carcass", files, river="Mill Creek")
    answer(drafted.params, "false")
    assert totals(drafted.params) == truth()


def test_one_answer_serves_a_code_with_spaces_in_two_files(tmp_path, truth):
    rows = plain(carcasses()).replace({"action": {"tag": "put back"}})
    is_early = rows["date"] < "2023-11-10"
    drafted = draft(tmp_path, "carcass", {"early.csv": rows[is_early], "late.csv": rows[~is_early]})
    answer(drafted.params, "tag")
    assert totals(drafted.params) == truth()


@pytest.mark.parametrize("heading", ["Date", "Check date"])
def test_a_date_of_checking_is_taken_only_for_want_of_another(tmp_path, truth, heading):
    rows = plain(carcasses()).assign(**{"Check date": "2024-02-01"})
    rows[heading] = rows.pop("date")
    assert totals(draft(tmp_path, "carcass", {"s.csv": rows}).params) == truth()
