"""A message's remedy, typed into the params file as it is printed, gives the sound season's number."""

import re

import numpy as np
import pytest
import yaml

from cautions.sound import outcome, sound


def follow(project, name, remedy):
    (setting,) = re.findall(r"'((?:missing|codes|columns|combine): \{.*?\})'", remedy)[:1]
    project.options[name] = yaml.safe_load(setting)


def total(project, folder):
    found = outcome(project.write(folder))
    assert not found.problems
    assert not found.cautions
    return sum(found.numbers.values())


@pytest.mark.parametrize("cell", ["?", "#REF!", "no count: high water", "n/c", "[x]"])
def test_any_text_can_be_listed_as_missing(tmp_path, cell):
    project = sound("daily")
    project["counts"].loc[30, "count"] = ""
    with_a_gap = total(project, tmp_path)
    project["counts"].loc[30, "count"] = cell
    follow(project, "counts", str(outcome(project.write(tmp_path)).problems[0]))
    assert total(project, tmp_path) == with_a_gap


def test_a_tally_under_any_heading_can_be_named(tmp_path):
    project = sound("video")
    whole = total(project, tmp_path)
    project["fish"] = project["fish"].groupby(["date", "direction"]).size().reset_index(name="# Fish")
    assert "unread-column" in outcome(project.write(tmp_path)).codes
    project.options["fish"] = {"columns": {"count": "# Fish"}}
    assert total(project, tmp_path) == whole


def test_a_column_headed_count_can_be_the_upstream_one(tmp_path):
    project = sound("daily")
    whole = total(project, tmp_path)
    project["counts"] = project["counts"].assign(count=project["counts"]["count"].astype(int) + 1, Fallback=1)
    project.options["counts"] = {"columns": {"upstream": "count", "downstream": "Fallback"}}
    assert total(project, tmp_path) == whole


def test_a_part_that_is_declared_missing_makes_the_whole_a_gap(tmp_path):
    project = sound("daily")
    project["counts"].loc[30, "count"] = ""
    with_a_gap = total(project, tmp_path)
    project["counts"] = (
        project["counts"].replace("", "NC").rename(columns={"count": "upstream"}).assign(downstream=0)
    )
    project.options["counts"] = {"missing": {"upstream": "NC"}}
    assert total(project, tmp_path) == with_a_gap


def test_minutes_are_the_share_of_each_period_that_was_counted(tmp_path):
    project = sound("hourly")
    minutes = np.where(project["counts"].index % 50 == 0, 30, 60)
    project["counts"] = project["counts"].assign(working=minutes / 60)
    by_share = total(project, tmp_path)
    project["counts"] = project["counts"].drop(columns="working").assign(minutes_working=minutes)
    assert total(project, tmp_path) == by_share > project["counts"]["count"].astype(int).sum()


def test_a_plus_group_is_offered_a_code_and_not_a_blank(tmp_path):
    project = sound("ages")
    whole = outcome(project.write(tmp_path)).numbers
    project["scales"] = project["scales"].replace({"read_age": {"4": "4+"}})
    follow(project, "scales", str(outcome(project.write(tmp_path)).problems[0]).replace("NUMBER", "4"))
    assert outcome(project.write(tmp_path)).numbers == whole


def test_a_code_is_listed_under_the_heading_that_it_came_from(tmp_path):
    project = sound("daily")
    project["counts"].loc[30, "count"] = ""
    with_a_gap = total(project, tmp_path)
    project["counts"] = project["counts"].replace("", "999").rename(columns={"count": "Net #"})
    (caution,) = outcome(project.write(tmp_path)).cautions
    follow(project, "counts", caution.remedy)
    assert total(project, tmp_path) == with_a_gap
