"""The ways in which a sound set of sheets goes wrong. Each takes a project and a generator, and spoils the project.

A habit is marked `given` where one of the shared cases has it.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd


class Habit(NamedTuple):
    spoil: object
    layout: str
    input: str
    column: str
    given: bool

    @property
    def name(self):
        return f"{self.spoil.__name__}-{self.layout}-{self.input}"


HABITS = []


def habit(*targets, given=False):
    """Each target is "layout input", with the column to spoil after it if the habit needs one."""

    def register(spoil):
        HABITS.extend(Habit(spoil, *[*target.split(), ""][:3], given) for target in targets)
        return spoil

    return register


def numbers(sheet, column):
    return pd.to_numeric(sheet[column])


def some(sheet, rng, share):
    return rng.random(len(sheet)) < share


def busy(sheet, column, rng):
    """A row among the largest tenth, and not the first or last."""
    values = numbers(sheet, column).iloc[1:-1]
    return rng.choice(values.nlargest(max(len(values) // 10, 1)).index)


def middle(sheet, share):
    return sheet.iloc[len(sheet) // 2 : len(sheet) // 2 + max(int(share * len(sheet)), 1)]


def middle_day(sheet):
    return sheet["date"].str[:10] == sheet["date"].iloc[len(sheet) // 2][:10]


COUNTS = (
    "daily counts count",
    "hourly counts count",
    "encounters bulk_chops count",
    "weekly weekly_counts captured_count",
)
SERIES = ("recruitment escapement escapement_fish", "forecast returns fish", "cohort river_escapement fish")
LISTS = ("encounters encounters", "video fish", "ages scales", "cohort scales", "cohort recoveries")


# The same records twice


@habit(
    *LISTS,
    "encounters bulk_chops",
    "daily counts",
    "histories capture_histories",
    "otolith spots",
    given=True,
)
def file_copied(project, name, column, rng):
    project.files[f"{name}-a (1).csv"] = project.text(name)


@habit(*LISTS, "encounters bulk_chops", "histories capture_histories", "otolith increments")
def block_pasted_at_the_end(project, name, column, rng):
    project[name] = pd.concat([project[name], middle(project[name], 0.15)])


@habit("encounters encounters", "encounters bulk_chops", "video fish")
def day_entered_twice_and_sorted(project, name, column, rng):
    sheet = project[name]
    project[name] = pd.concat([sheet, sheet[middle_day(sheet)]]).sort_index(kind="stable")


@habit("encounters bulk_chops", "video fish", "ages scales")
def older_draft_left_in_the_folder(project, name, column, rng):
    project.files[f"{name}-draft.csv"] = project[name].iloc[: 2 * len(project[name]) // 3].to_csv(index=False)


@habit("daily counts count")
def last_week_pasted_over_this_one(project, name, column, rng):
    project[name].loc[35:41, column] = project[name].loc[28:34, column].to_numpy()


@habit("encounters bulk_chops", "daily counts", given=True)
def half_saved_under_another_name(project, name, column, rng):
    sheet, half = project[name], len(project[name]) // 2
    project.files[f"{name}_b.csv"] = sheet.iloc[half:].to_csv(index=False)
    project[name] = sheet.iloc[:half]


# Columns that change what a row means


@habit("encounters encounters", "video fish", "ages scales", given=True)
def second_species_under_an_odd_heading(project, name, column, rng):
    other = project[name].sample(frac=0.3, random_state=rng)
    other = other[other["tag"] == ""] if "tag" in other else other
    project[name] = pd.concat(
        [project[name].assign(Critter="Chinook"), other.assign(Critter="Coho")]
    ).sort_index()


@habit("video fish")
def groups_under_an_odd_heading(project, name, column, rng):
    sheet = project[name].assign(time=project[name]["time"].str[:2] + ":00")
    project[name] = sheet.groupby(["date", "time", "direction"]).size().reset_index(name="Qty")


@habit("daily counts count")
def upstream_and_fallbacks_apart(project, name, column, rng):
    back = rng.binomial(numbers(project[name], column), 0.2)
    project[name] = project[name].assign(count=numbers(project[name], column) + back, Fallbacks=back)


@habit("daily counts count", given=True)
def jacks_in_their_own_column(project, name, column, rng):
    jacks = rng.binomial(numbers(project[name], column), 0.2)
    project[name] = project[name].assign(count=numbers(project[name], column) - jacks, Jacks=jacks)


@habit("hourly counts count")
def twenty_minutes_of_each_hour(project, name, column, rng):
    seen = rng.binomial(numbers(project[name], column), 1 / 3)
    project[name] = project[name].assign(**{column: seen, "Minutes counted": 20})


@habit("daily counts count", "encounters bulk_chops count")
def second_column_with_no_heading(project, name, column, rng):
    part = rng.binomial(numbers(project[name], column), 0.3)
    project[name] = project[name].assign(**{column: numbers(project[name], column) - part, "": part})


@habit("encounters encounters", "video fish")
def voided_rows_left_in(project, name, column, rng):
    void = project[name].sample(frac=0.1, random_state=rng)
    void = void[void["tag"] == ""] if "tag" in void else void
    project[name] = pd.concat([project[name], void.assign(Remarks="VOID")]).sort_index()


@habit("encounters encounters")
def action_under_an_odd_heading(project, name, column, rng):
    project[name] = project[name].rename(columns={"action": "What"})


# What crews type for "not counted"


@habit(*COUNTS, *SERIES, "ages escapement escapement_fish")
def not_counted_as_9999(project, name, column, rng):
    project[name].loc[busy(project[name], column, rng), column] = (
        "99999" if name in ("returns", "escapement") else "9999"
    )


@habit("daily counts count", "hourly counts count", "encounters bulk_chops count")
def not_counted_as_999(project, name, column, rng):
    project[name].loc[busy(project[name], column, rng), column] = "999"


@habit("daily counts count", "hourly counts count")
def not_counted_as_minus_9(project, name, column, rng):
    project[name].loc[middle(project[name], 0.03).index, column] = "-9"


@habit("daily counts count", "hourly counts count")
def not_counted_as_minus_1(project, name, column, rng):
    project[name].loc[middle(project[name], 0.03).index, column] = "-1"


@habit("daily counts count", "hourly counts count", "encounters bulk_chops count")
def not_counted_as_0(project, name, column, rng):
    days = project[name]["date"].str[:10]
    project[name].loc[days.isin(days[middle(project[name], 0.04).index]), column] = "0"


@habit(*SERIES[::2], "ages escapement escapement_fish")
def year_not_surveyed_as_0(project, name, column, rng):
    sheet = project[name]
    sheet.loc[sheet["year"] == sheet["year"].iloc[4], column] = "0"


@habit("daily counts count", "encounters bulk_chops count", "weekly recoveries recovered_count", *SERIES)
def not_counted_as_a_word(project, name, column, rng):
    project[name].loc[busy(project[name], column, rng), column] = "flood"


@habit("daily counts count", "hourly counts count", given=True)
def zeros_left_blank(project, name, column, rng):
    project[name].loc[numbers(project[name], column) <= 2 * (len(project[name]) < 100), column] = ""


@habit("encounters encounters tag", given=True)
def no_tag_as_0(project, name, column, rng):
    project[name] = project[name].replace({column: {"": "0"}})


@habit("encounters encounters tag")
def no_tag_as_9999(project, name, column, rng):
    project[name] = project[name].replace({column: {"": "9999"}})


@habit("ages scales read_age", "cohort scales read_age")
def unreadable_as_9(project, name, column, rng):
    project[name].loc[some(project[name], rng, 0.1), column] = "9"


@habit("video fish direction")
def upstream_left_blank(project, name, column, rng):
    project[name] = project[name].replace({column: {"U": ""}})


# Slips of a spreadsheet


@habit(*COUNTS[:1], *COUNTS[2:], *SERIES, "ages escapement escapement_fish")
def digit_too_many(project, name, column, rng):
    at = busy(project[name], column, rng)
    project[name].loc[at, column] = f"{10 * numbers(project[name], column)[at]:.0f}"


@habit(*COUNTS)
def running_total(project, name, column, rng):
    project[name] = project[name].assign(**{column: numbers(project[name], column).cumsum()})


@habit("hourly counts count")
def clicker_reset_each_midnight(project, name, column, rng):
    sheet = project[name]
    project[name] = sheet.assign(**{column: numbers(sheet, column).groupby(sheet["date"].str[:10]).cumsum()})


@habit("histories chops")
def running_total_across(project, name, column, rng):
    project[name] = project[name].astype(int).cumsum(axis=1)


@habit("daily counts count", "encounters bulk_chops count")
def total_under_the_next_date(project, name, column, rng):
    sheet = project[name]
    day = f"{pd.Timestamp(sheet['date'].iloc[-1]) + pd.Timedelta(days=1):%Y-%m-%d}"
    project[name] = pd.concat(
        [sheet, sheet.tail(1).assign(**{"date": day, column: numbers(sheet, column).sum()})]
    )


@habit("encounters bulk_chops count")
def subtotal_under_each_survey(project, name, column, rng):
    sheet = project[name]
    totals = numbers(sheet, column).groupby(sheet["date"]).sum().reset_index().assign(reach="All")
    project[name] = pd.concat([sheet, totals]).sort_values("date", kind="stable")


@habit("daily counts count", "recruitment escapement escapement_fish")
def cell_dragged_down(project, name, column, rng):
    at = busy(project[name].iloc[: 18 if name == "escapement" else None].iloc[:-4], column, rng)
    project[name].loc[at : at + 4, column] = project[name].loc[at, column]


@habit("daily counts count")
def column_sorted_alone(project, name, column, rng):
    project[name] = project[name].assign(**{column: np.sort(numbers(project[name], column))[::-1]}).iloc[:-1]


@habit("video fish direction")
def directions_reversed(project, name, column, rng):
    project[name] = project[name].replace({column: {"U": "D", "D": "U"}})


@habit("weekly weekly_counts", "weekly recoveries", "station trap_checks")
def two_headings_swapped(project, name, column, rng):
    first, second = {"recoveries": ("tag_week", "recovery_week")}.get(name, project[name].columns[-2:])
    project[name] = project[name].rename(columns={first: second, second: first})


@habit("recruitment harvest_rates harvest_fraction", "forecast exploitation_rates exploitation_rate")
def rates_as_percentages(project, name, column, rng):
    project[name] = project[name].assign(**{column: (100 * numbers(project[name], column)).round(2)})


@habit("recruitment harvest_rates harvest_fraction", "forecast exploitation_rates exploitation_rate")
def fractions_formatted_as_percentages(project, name, column, rng):
    project[name] = project[name].assign(**{column: project[name][column] + "%"})


@habit("ages escapement escapement_fish", "cohort river_escapement fish")
def thousands_of_fish(project, name, column, rng):
    project[name] = project[name].assign(**{column: numbers(project[name], column) / 1000})


@habit("otolith spots radius")
def radii_in_millimeters(project, name, column, rng):
    project[name] = project[name].assign(**{column: numbers(project[name], column) / 1000})


@habit("otolith spots sr8786")
def ratios_rounded_by_the_format(project, name, column, rng):
    project[name] = project[name].assign(**{column: numbers(project[name], column).round(2)})


@habit("otolith increments fish")
def ids_written_two_ways(project, name, column, rng):
    sheet = project[name]
    sheet.loc[sheet[column].str.endswith(("1", "2")), column] += "R"


# Dates and periods


@habit("encounters encounters", "encounters bulk_chops", "video fish", "daily counts", given=True)
def year_mistyped(project, name, column, rng):
    sheet = project[name]
    sheet.loc[middle_day(sheet), "date"] = sheet["date"].str.replace("2023", "2032")


@habit("encounters encounters", "encounters bulk_chops", "video fish", "daily counts")
def last_year_typed_from_habit(project, name, column, rng):
    sheet = project[name]
    sheet.loc[middle_day(sheet), "date"] = sheet["date"].str.replace("2023", "2022")


@habit("encounters encounters", "encounters bulk_chops", "video fish", "daily counts")
def day_and_month_swapped_where_they_can_be(project, name, column, rng):
    dates = pd.to_datetime(project[name]["date"])
    swapped = dates.dt.strftime("%Y-%d-%m").where(dates.dt.day <= 12, project[name]["date"])
    project[name] = project[name].assign(date=swapped)


@habit("station outages")
def outages_of_the_wrong_year(project, name, column, rng):
    project[name] = project[name].replace("2023-", "2021-", regex=True)


@habit("forecast returns", given=True)
def broods_given_as_years(project, name, column, rng):
    project[name] = project[name].assign(year=numbers(project[name], "year") - numbers(project[name], "age"))


@habit("ages scales read_age")
def ocean_ages_against_total_ages(project, name, column, rng):
    project[name] = project[name].assign(
        known_age=project[name]["known_age"].replace({"2": "1", "3": "2", "4": "3", "5": "4"})
    )


# Records that are lost


@habit("encounters encounters", "encounters bulk_chops", "video fish")
def one_sheet_never_entered(project, name, column, rng):
    project[name] = project[name][~middle_day(project[name])]


@habit("weekly recoveries recovery_week")
def one_week_of_recoveries_never_entered(project, name, column, rng):
    project[name] = project[name][project[name][column] != "7"]


@habit("encounters encounters", "video fish", "daily counts", "weekly weekly_counts")
def entry_stopped_at_the_peak(project, name, column, rng):
    project[name] = project[name].iloc[: int(0.55 * len(project[name]))]


@habit("cohort recoveries run_year")
def one_download_forgotten(project, name, column, rng):
    project[name] = project[name][project[name][column] != "2015"]


@habit("cohort releases")
def releases_cut_short(project, name, column, rng):
    project[name] = project[name].drop(index=[8, 9])


@habit("cohort scales site", "ages scales river")
def place_spelled_two_ways(project, name, column, rng):
    sheet = project[name]
    sheet.loc[some(sheet, rng, 0.3) & (sheet[column] == sheet[column].iloc[0]), column] = (
        sheet[column].iloc[0].replace("r", "", 1)
    )


# Tags


@habit("encounters encounters tag", given=True)
def numbers_begin_again(project, name, column, rng):
    tags = project[name][column]
    project[name] = project[name].assign(tag=tags.where(tags == "", tags.str[-2:]))


@habit("encounters encounters tag")
def recoveries_with_a_prefix(project, name, column, rng):
    sheet = project[name]
    sheet.loc[sheet[column].duplicated() & (sheet[column] != "") & some(sheet, rng, 0.4), column] = (
        "Y" + sheet[column]
    )


@habit("encounters encounters tag")
def recoveries_without_their_numbers(project, name, column, rng):
    sheet = project[name]
    sheet.loc[(sheet["action"] == "recapture") & some(sheet, rng, 0.4), column] = ""


@habit("encounters encounters action")
def recoveries_entered_as_new_tags(project, name, column, rng):
    sheet = project[name]
    sheet.loc[(sheet[column] == "recapture") & some(sheet, rng, 0.5), column] = "tag"


@habit("encounters bulk_chops count")
def chops_both_listed_and_tallied(project, name, column, rng):
    tallies = project[name]
    single = tallies.loc[tallies.index.repeat(numbers(tallies, column)), ["date", "reach"]].assign(
        action="chop"
    )
    project["encounters"] = pd.concat([project["encounters"], single]).sort_values("date", kind="stable")


@habit("hourly counts count")
def one_tape_never_reviewed(project, name, column, rng):
    days = numbers(project[name], column).groupby(np.arange(len(project[name])) // 24).sum()
    at = 24 * days.rolling(3, center=True).min().idxmax()
    project[name].loc[at + 5 : at + 28, column] = "0"


@habit("encounters encounters", "daily counts")
def river_abbreviated_by_one_crew(project, name, column, rng):
    project[name] = project[name].assign(
        river=np.where(some(project[name], rng, 0.2), "Simulated Cr.", "Simulated Creek")
    )


# Parts and wholes


@habit("daily counts count")
def two_ladders_and_their_total(project, name, column, rng):
    sheet, whole = project[name], numbers(project[name], column)
    north = rng.binomial(whole, 0.6)
    ladders = {"North": north, "South": whole - north, "Both": whole}
    project[name] = pd.concat(sheet.assign(ladder=ladder, count=fish) for ladder, fish in ladders.items())


@habit("daily counts count")
def two_readers_of_one_video_as_ladders(project, name, column, rng):
    second = project[name].assign(ladder="B", count=rng.binomial(numbers(project[name], column), 0.97))
    project[name] = pd.concat([project[name].assign(ladder="A"), second])


@habit("encounters bulk_chops count")
def summary_sheet_read_too(project, name, column, rng):
    totals = numbers(project[name], column).groupby(project[name]["date"]).sum()
    project.files[f"{name}-summary.csv"] = totals.to_csv()


@habit("daily counts count")
def total_for_the_week_to_date(project, name, column, rng):
    sheet = project[name]
    project[name] = sheet.assign(count=numbers(sheet, column).groupby(sheet.index // 7).cumsum())


@habit("daily counts count")
def one_of_two_ladders_mapped(project, name, column, rng):
    whole = numbers(project[name], column)
    north = rng.binomial(whole, 0.5)
    project[name] = project[name][["date"]].assign(**{"North ladder": north, "South ladder": whole - north})
    project.options[name] = {"columns": {"count": "North ladder"}}


@habit("recruitment escapement escapement_fish", given=True)
def grilse_beside_the_escapement(project, name, column, rng):
    grilse = rng.binomial(numbers(project[name], column), 0.2)
    project[name] = project[name].assign(
        **{column: numbers(project[name], column) - grilse, "Grilse": grilse}
    )


@habit("daily counts count")
def upstream_blank_beside_a_downstream_zero(project, name, column, rng):
    project[name] = project[name].rename(columns={column: "upstream"}).assign(downstream=0)
    project[name].loc[middle(project[name], 0.05).index, "upstream"] = ""


@habit("daily counts count")
def directions_swapped_for_a_week(project, name, column, rng):
    project[name].loc[33:39, column] = "-" + project[name].loc[33:39, column]


@habit("encounters bulk_chops")
def second_half_of_the_tallies_lost(project, name, column, rng):
    project[name] = project[name].iloc[: len(project[name]) // 2]


@habit("encounters bulk_chops reach", "cohort river_escapement site")
def one_crew_never_sent_its_sheet(project, name, column, rng):
    sheet = project[name]
    is_lost = (sheet[column] == sheet[column].iloc[0]) & (sheet.get("year", "2015") == "2015")
    project[name] = sheet[~is_lost]


@habit("encounters encounters")
def chopped_tags_noted_in_the_comments(project, name, column, rng):
    sheet = project[name]
    is_moved = (sheet["action"] == "chop") & (sheet["tag"] != "")
    project[name] = sheet.assign(
        Comments=("had tag " + sheet["tag"]).where(is_moved), tag=sheet["tag"].mask(is_moved)
    )


@habit("cohort recoveries")
def spawning_grounds_not_yet_reported(project, name, column, rng):
    sheet = project[name]
    project[name] = sheet[(sheet["run_year"] != "2015") | (sheet["fishery"] != "54")]


@habit("cohort recoveries estimated_number")
def sampling_rate_for_its_expansion(project, name, column, rng):
    project[name] = project[name].assign(**{column: 1 / numbers(project[name], column)})


@habit("forecast returns fish")
def last_year_copied_down(project, name, column, rng):
    project[name].loc[project[name].index[-3:], column] = project[name][column].iloc[-6:-3].to_numpy()


@habit("otolith spots fish")
def reruns_kept_under_new_ids(project, name, column, rng):
    again = project[name][project[name][column].str.endswith("1")]
    project[name] = pd.concat([project[name], again.assign(fish=again[column] + "b")])


@habit("daily counts count")
def zeros_for_the_half_not_yet_entered(project, name, column, rng):
    project[name].loc[36:, column] = "0"


@habit("daily counts count")
def one_week_added_up_as_it_went(project, name, column, rng):
    project[name].loc[31:37, column] = numbers(project[name], column).loc[31:37].cumsum().astype(str)
