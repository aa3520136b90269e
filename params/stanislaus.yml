format: 2
title: Weir counts and spawning surveys of adult Chinook salmon in the Stanislaus River
subtitle: Three seasons at the Riverbank weir, 2003–2005, against the carcass surveys
original:
  authors: Brian Pyper, Jody B. Lando and Casey Justice
  citation: >-
    Pyper, B., J. B. Lando, and C. Justice. 2006. Analyses of weir counts and spawning surveys of adult
    Chinook salmon in the Stanislaus River. Cramer Fish Sciences, Gresham, Oregon.
  reproduction: data/stanislaus/reproduction.yml
river: Stanislaus River
run: fall
summary: book/stanislaus/summary.md

chapters:
  - kind: weir
    folder: data/stanislaus
    data:
      # Only season totals were printed. Put `counts:` in their place, add `gauges:`, and restore
      # `weir.season` in the outline, to get the original's Table 5 and Figures 4-14, 20 and 21.
      season_counts:
        file: weir_counts.csv
        columns: {count: vaki_count_fish, filled: of_which_imputed_fish, filled_se: imputed_se_fish}
      trap_checks:
        file: vaki_trap_periods.csv
        columns:
          counter: vaki_fish
          hours: elapsed_hours
          turbidity_start: turbidity_start_ntu
          turbidity_end: turbidity_end_ntu
      survey_estimates: {file: reported_escapement.csv, only: {method: schaefer}}
      survey_tags: carcass_surveys.csv
      survey_counts: survey_totals.csv
      survey_weeks: {file: carcass_weeks_2005.csv, columns: {estimate_fish: schaefer_fish}}
    extra_data:
      missing_counts: missing_counts.csv
      november_pulses: november_pulses.csv
      reported_escapement: reported_escapement.csv
      carcass_surveys: carcass_surveys.csv
      carcass_weeks: carcass_weeks_2005.csv
      river_sections: river_sections.csv
      length_sample_sizes: length_sample_sizes.csv
    notebooks: [stanislaus/migration, stanislaus/surveys, stanislaus/lengths]
    settings:
      season_start: July 1
      survey_split_week: {2005: 12}
      # The original's method and conventions; none is the default.
      gap_filling: local-level
      degrees_of_freedom: 35
      scale_filled_variance: false

  # Only season totals were printed, so each season is one pooled survey and no recovery has a week.
  # The carcasses examined are known from 1997.
  - kind: carcass
    in_summary: false # the weir's estimates are the ones to use
    folder: data/stanislaus
    data:
      weekly_counts:
        file: carcass_surveys.csv
        columns: {captured_count: examined_fish, tagged_count: tagged_fish}
        values: {survey_week: 1}
        skip: &before-1997 {year: [1990, 1991, 1992, 1993, 1994, 1995, 1996]}
      recoveries: recoveries_by_week.csv
      recoveries_unknown_tag_week:
        file: carcass_surveys.csv
        columns: {recovered_count: recovered_fish}
        skip: *before-1997
    accept_cautions:
      closed-population: only season totals were published, and the estimates serve only to be compared with the weir's
    settings:
      weekly_estimator: chapman
      examined_includes_recoveries: false  # the printed count is the Petersen formula's as it stands

outline:
  body:
    - book/stanislaus/introduction.md
    - title: The weir counts
      parts: [weir.methods-gaps, weir.missing-counts, weir.methods-detection, weir.detection, weir.passage]
    - title: The timing of migration
      parts: [weir.timing, weir.november-pulses, weir.conditions, weir.methods-conditions]
    # - weir.season
    - title: The carcass surveys
      parts: [weir.sections, weir.survey-record, book/stanislaus/chapman.md, carcass.escapement]
    - title: Weir and surveys compared
      parts: [weir.comparison, weir.last-survey]
    - weir.length-samples
    - book/stanislaus/discussion.md
