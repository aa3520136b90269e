"""However a crew keeps its untagged carcasses, they are counted once, or the draft asks."""

import numpy as np
import pandas as pd
import pytest

from cautions.sound import outcome
from drafting.drafts import DAYS, answer, carcasses, draft, needed, totals, write

ROWS = carcasses(chopped_on_recovery=True)
HEADINGS = {"date": "Date", "action": "Action", "tag": "Tag", "sex": "Sex", "fork_length": "FL"}
ALL = ROWS[list(HEADINGS)].rename(columns=HEADINGS)
TAGGED = ALL[ALL["Tag"] != ""]
DATES = sorted(set(ALL["Date"]))


def by_date(chosen):
    return chosen.groupby(ROWS["date"]).sum()


CHOPS, TAGS = by_date(ROWS["tag"] == ""), by_date(ROWS["action"] == "tag")
RECAPS = by_date(~ROWS["is_new"])


def tally(**columns):
    return pd.DataFrame(columns).rename(columns=lambda name: name.replace("_", " ")).reset_index(names="Date")


def plain(folder, rows, more=""):
    """A params file that nothing drafted."""
    write(folder, {"fish.csv": rows})
    chapter = f"{{kind: carcass, data: {{encounters: {{file: fish.csv{more}}}}}}}"
    (folder / "report.yml").write_text(f"{{format: 2, title: T, chapters: [{chapter}]}}", encoding="utf-8")
    return folder / "report.yml"


@pytest.fixture(scope="module")
def truth(tmp_path_factory):
    return totals(plain(tmp_path_factory.mktemp("plain") / "p", ALL))


def sheets(name, above=lambda day: [], below=lambda day: []):
    """One a survey, with rows above its headings and below its fish."""
    book = {}
    for day in DATES:
        fish = (
            TAGGED[TAGGED["Date"] == day]
            .drop(columns="Date")
            .assign(Reach=1)[["Reach", "Sex", "FL", "Action", "Tag"]]
        )
        top, *rest = [*above(day), list(fish), *fish.to_numpy().tolist(), *below(day)]
        book[name(day)] = pd.DataFrame([[*row, *[""] * 5][:5] for row in rest], columns=[*top, *[""] * 5][:5])
    return book


def week(day):
    return f"Week {DAYS.get_loc(day) + 1}"


def short_date(day):
    return f"{pd.Timestamp(day):%m-%d-%y}"


def dates_across():
    rows = {"Adults": CHOPS - CHOPS // 3, "Grilse": CHOPS // 3, "Total": CHOPS}
    return {"s.xlsx": {"Fish": TAGGED, "Chop counts": pd.DataFrame(rows).T.reset_index(names="Size")}}


def across_among_other_counts():
    rows = {"Live fish": CHOPS * 2 + 1, "Chops": CHOPS, "Recaps": RECAPS}
    return {"s.xlsx": {"Fish": TAGGED, "Daily": pd.DataFrame(rows).T.reset_index(names="Item")}}


def across_that_sums_the_rows():
    return {"s.xlsx": dates_across()["s.xlsx"] | {"Fish": ALL}}


def footers():
    return {"s 2023.xlsx": sheets(week, below=lambda day: [["Untagged chops:", CHOPS[day]], ["Crew:", "JB"]])}


def counts_in_notes():
    chops = tally(Notes="x" + CHOPS[CHOPS > 0].astype(str)).assign(Action="chop")
    return {"s.csv": pd.concat([TAGGED.assign(Notes=np.where(TAGGED.index % 50, "", "bear bite")), chops])}


def no_tag_and_a_count():
    chops = tally(Qty=CHOPS).assign(Tag="NT")
    return {"s.csv": pd.concat([TAGGED.drop(columns="Action").assign(Qty=1), chops])}


def daily_totals():
    days = ALL.groupby("Date")
    feet = [pd.DataFrame({"Date": [f"{week(day)} total"], "Action": [len(own)]}) for day, own in days]
    return {
        "s.csv": pd.concat(part for (_, own), foot in zip(days, feet, strict=True) for part in (own, foot))
    }


def ditto_marks():
    return {"s.csv": ALL.assign(Date=ALL["Date"].mask(ALL["Date"].duplicated(), '"'))}


def words_among_tags():
    tags = ALL["Tag"].where(ROWS["is_new"], ALL["Tag"] + " R").replace("", "chop")
    return {"s.csv": ALL.drop(columns="Action").assign(Tag=tags)}


def schaefer_table():
    first = ROWS[ROWS["action"] == "tag"].set_index("tag")["date"]
    again = ROWS[~ROWS["is_new"]]
    matrix = pd.crosstab(again["date"], again["tag"].map(first).map(week)).reindex(DATES)
    table = tally(Tagged=TAGS, Chopped=CHOPS).join(matrix.add_prefix("Recaptures from tagging "), on="Date")
    return {"s 2023.csv": table.assign(Week=DAYS.get_indexer(DATES) + 1).drop(columns="Date")}


def tag_out_and_in():
    rows = ALL.assign(
        **{"Tag out": ALL["Tag"].where(ROWS["is_new"]), "Tag in": ALL["Tag"].mask(ROWS["is_new"])}
    )
    rows = rows[rows["Tag"] != ""].drop(columns=["Action", "Tag"])
    rows = pd.concat([rows, pd.DataFrame({"Date": sorted(set(DATES) - set(rows["Date"]))})])
    return {"s.csv": rows.assign(**{"No. chopped": rows["Date"].map(CHOPS).mask(rows["Date"].duplicated())})}


def a_total_that_its_sums_explain():
    counts = tally(Tagged=TAGS, Recaps=RECAPS, Total_chopped=CHOPS, Total_handled=TAGS + RECAPS + CHOPS)
    return {"s.xlsx": {"Fish": TAGGED, "Tally": counts}}


def a_title_that_sums_the_rows():
    return {"s.csv": f"Chops:,{CHOPS.sum()}\n\n{ALL.to_csv(index=False)}"}


@pytest.mark.parametrize(
    "layout",
    [
        dates_across,
        across_among_other_counts,
        across_that_sums_the_rows,
        footers,
        counts_in_notes,
        no_tag_and_a_count,
        daily_totals,
        ditto_marks,
        words_among_tags,
        schaefer_table,
        tag_out_and_in,
        a_total_that_its_sums_explain,
        a_title_that_sums_the_rows,
    ],
)
def test_a_layout_needs_no_edit(tmp_path, truth, layout):
    drafted = draft(tmp_path, "carcass", layout())
    assert not drafted.open_questions
    found = outcome(drafted.params)
    assert [round(each) for each in found.numbers.values()] == truth
    assert not found.codes - {"run-end-missed", "poor-fit"}


def test_chops_in_the_title_block_are_a_question_whose_advice_works(tmp_path, truth):
    book = sheets(short_date, above=lambda day: [["Chops:", CHOPS[day]], []])
    (question,) = needed(draft(tmp_path / "a", "carcass", {"s.xlsx": book}))
    assert f"({CHOPS.sum()} in all)" in question.text and "sheet named Chops" in question.text
    again = draft(tmp_path / "b", "carcass", {"s.xlsx": book | {"Chops": tally(Count=CHOPS)}})
    assert totals(again.params) == truth


@pytest.mark.parametrize(
    "files",
    [
        {"s.csv": TAGGED, "pitched.csv": pd.DataFrame({"Trip": list("ABC"), "Fish": [90, 120, 40]})},
        {"s.csv": TAGGED, "other.csv": pd.DataFrame({"Trip": list("ABC"), "Skeletons": [90, 120, 40]})},
        {"s.csv": TAGGED.to_csv(index=False) + "Untagged:,250\n"},
        {"s.csv": TAGGED.to_csv(index=False) + "There were also 250 chops\n"},
        {"s.csv": TAGGED.assign(Notes=np.where(TAGGED.index % 20, "", "12 chops here"))},
    ],
    ids=["table", "column", "footer", "note", "remarks"],
)
def test_chops_that_are_not_read_are_a_question(tmp_path, files):
    (question,) = needed(draft(tmp_path, "carcass", files))
    assert "may count untagged carcasses" in question.text


def test_a_total_of_chops_may_take_in_the_recoveries(tmp_path, truth):
    counts = tally(Total_chopped=CHOPS + RECAPS)
    (question,) = needed(draft(tmp_path / "a", "carcass", {"fish.csv": TAGGED, "tally.csv": counts}))
    assert "under the heading Recaps" in question.text
    files = {"fish.csv": TAGGED, "tally.csv": counts.assign(Recaps=RECAPS.to_numpy())}
    params = draft(tmp_path / "b", "carcass", files).params
    answer(params, "[Total chopped, -Recaps]")
    assert totals(params) == truth


def test_an_unknown_species_beside_a_tag_is_a_question(tmp_path, truth):
    rows = ALL.assign(Spp=np.where(ALL.index % 30, "CHK", "FCS"))
    sucker = ALL[ALL["Tag"] == ""].head(3).assign(Spp="Sucker")
    params = draft(tmp_path, "carcass", {"s.csv": pd.concat([rows, sucker])}).params
    answer(params, "Chinook")
    assert totals(params) == truth


def test_an_unknown_word_among_the_tags_is_a_question(tmp_path, truth):
    rows = ALL.drop(columns="Action")
    rows.loc[rows.index[rows["Tag"] == ""][::4], "Tag"] = "ZZ"
    params = draft(tmp_path, "carcass", {"s.csv": rows}).params
    answer(params, "")
    assert totals(params) == truth


def test_a_word_for_no_tag_is_not_seen_again(tmp_path, truth):
    rows = ALL.drop(columns="Action").assign(Tag=ALL["Tag"].replace("", "NT"))
    assert totals(plain(tmp_path / "p", rows, ", values: {action: seen-and-chopped}")) == truth


def test_a_season_with_no_untagged_carcass_has_a_caution(tmp_path):
    def said(name, rows):
        return " ".join(each.message for each in outcome(plain(tmp_path / name, rows)).cautions)

    assert "next to no untagged" in said("a", pd.concat([TAGGED, ALL[ALL["Tag"] == ""].head(3)]))
    assert "next to no untagged" not in said("b", ALL)
    assert "the number of carcasses that a row stands for" in said("c", counts_in_notes()["s.csv"])
