format: 2
title: Fall Chinook salmon escapement to the main-stem Klamath River, 2001–2010
subtitle: Ten seasons of carcass tag-recovery surveys below Iron Gate Dam
original:
  authors: Stephen A. Gough and Samuel C. Williamson
  citation: >-
    Gough, S. A., and S. C. Williamson. 2012. Fall Chinook salmon run characteristics and escapement
    for the main-stem Klamath River, 2001–2010. U.S. Fish and Wildlife Service, Arcata Fisheries
    Technical Report TR 2012-14, Arcata, California.
  reproduction: data/klamath/reproduction.yml
river: Klamath River
run: fall

chapters:
  - kind: carcass
    folder: data/klamath
    data:
      weekly_counts: weekly_counts.csv
      recoveries: recoveries.csv
      recoveries_unknown_tag_week: recoveries_unknown_tag_week.csv
      add_ons: reach_1_coverage.csv
      reaches: reaches.csv
      spawning_conditions: spawning_conditions.csv
      captures_by_sex: captures_by_sex.csv
      recoveries_by_size: recoveries_by_size.csv
      length_summaries: length_summaries.csv
      length_sample_sizes: length_sample_sizes.csv
      jack_cutoffs: jack_cutoffs.csv
      age_proportions: age_proportions.csv
      ad_clips: ad_clips.csv
      spawned_females: spawned_females.csv
      redds: redds.csv
      basin_shares: basin_shares.csv
    constants: constants.csv
    accept_cautions:
      closed-population: this book regenerates a published report, and keeps its estimator
    settings:
      # The original's conventions; none is the default.
      weekly_estimator: chapman
      examined_includes_recoveries: false
      weekly_limits: add-limits
      level: {standard_errors: {constant: normal_quantile}}
      eggs_per_female: {constant: eggs_per_female}
      partial_spawner_egg_fraction: {constant: partial_spawner_egg_fraction}
      basin_scales:
        mainstem-natural: Natural spawners in the main stem above Indian Creek
        above-trinity-natural: Natural spawners above the Trinity River
        basin-natural: Natural spawners in the whole basin
        basin-escapement: Natural and hatchery escapement in the basin
        basin-inriver-run: In-river run, harvest included

# The original's order, so that Tables 1-8 and Appendices A-G keep their numbers and letters.
outline:
  body:
    - book/klamath/introduction.md
    - carcass.study-area
    - parts: [carcass.methods, book/klamath/field-methods.md, carcass.methods-counts,
              carcass.methods-escapement, carcass.methods-closed, carcass.methods-open,
              carcass.methods-ages, carcass.methods-hatchery, carcass.methods-eggs]
    - parts: [carcass.results, carcass.timing, carcass.lengths, carcass.sex, carcass.escapement, carcass.ages,
              carcass.hatchery, carcass.redds, carcass.eggs, carcass.estimators]
    - book/klamath/discussion.md
  appendices:
    - carcass.captures
    - carcass.length-samples
    - book/klamath/pre-spawn-mortality.md
    - carcass.females-per-redd
    - carcass.weekly-petersen
    - carcass.schaefer
    - carcass.basin
    - title: Season by season
      parts: carcass.season
