format: 2
title: Recruitment of fall Chinook salmon in the Stanislaus, Tuolumne and Merced rivers
subtitle: Cohorts from the escapements of 1981–2007
original:
  authors: Carl Mesick, Dean Marston and Tim Heyne
  citation: >-
    Mesick, C., D. Marston, and T. Heyne. 2009. Estimating recruitment for fall-run Chinook salmon populations
    in the Stanislaus, Tuolumne, and Merced rivers. U.S. Fish and Wildlife Service and California Department
    of Fish and Game, 26 August 2009.
  reproduction: data/san-joaquin/reproduction.yml
run: fall

chapters:
  - kind: recruitment
    folder: data/san-joaquin
    data:
      escapement:
        file: escapement.csv
        codes: &rivers
          river: {stanislaus: Stanislaus River, tuolumne: Tuolumne River, merced: Merced River}
      survey_effort: {file: survey_effort.csv, codes: *rivers}
      age_composition: {file: age_composition.csv, codes: *rivers}
      age_samples: {file: length_and_scale_samples.csv, codes: *rivers}
      harvest_rates: ocean_harvest_rates.csv
      cohort_age_ratios:
        file: cohort_age_ratios.csv
        skip: {population: tuolumne}   # recomputed from the scale ages
        codes:
          population: {coleman: Coleman Hatchery, feather: Feather Hatchery, merced: Merced Hatchery}
      harvest_indices:
        file: ocean_harvest_index.csv
        codes:
          series: {coleman: Coleman, feather: Feather, merced: Merced, cvi: Central Valley Index}
    constants: parameters.csv
    settings:
      minimum_surveys: {constant: min_weekly_surveys}
      minimum_recovery_rate: {constant: min_tag_recovery}
      accept:
        - {river: Stanislaus River, years: 1984, why: "it comes before the years that the original selected, and only starts the series"}
        - {river: Tuolumne River, years: 1982, why: the estimate was raised by a fifth for the December surveys that were missed}
        - {river: Tuolumne River, years: [1983, 1984], why: few fish were still to come when the surveys stopped}
        - {river: Tuolumne River, years: 1993, why: the original uses it without remark}
      fill: {river: Stanislaus River, neighbor: Merced River, first_year: 1997, last_year: 2007}
      minimum_adult_scales: {constant: min_adult_scales}
      ratio_population: Merced Hatchery
      age_ratios:
        3: {constant: merced_mean_ratio_3_2}
        4: {constant: merced_mean_ratio_4_3}
        5: {constant: merced_mean_ratio_5_4}
      harvest_basis: catch-plus-escapement
      deaths_per_landing:
        sport: {constant: sport_nonlanded_multiplier}
        troll: {constant: troll_nonlanded_multiplier}
      natural_mortality: {2: 0.5, 3: 0.2}
      spawner_weights:
        2: {constant: spawner_weight_age2}
        3: {constant: spawner_weight_age3}
        4: {constant: spawner_weight_age4}
        5: {constant: spawner_weight_age5}
      # The original's conventions; none is the default.
      expansion: return-year
      cohort_label: emergence-year
      rescale_shares: false
      harvest_transform: arcsine
    notebooks: [san-joaquin/background, san-joaquin/age-ratios]
    extra_data:
      constants: parameters.csv
      weir_and_carcass: weir_and_carcass.csv
      age2_by_criterion: age2_by_criterion.csv
      cwt_age_composition: cwt_age_composition.csv
      flood_example: flood_example.csv
      sampled_age_composition: {file: sampled_age_composition.csv, codes: *rivers}
      tuolumne_age_abundance: tuolumne_age_abundance.csv
      edge_year_values: edge_year_values.csv

# The original's order, so that Tables 1-19 keep their numbers.
outline:
  body:
    - book/san-joaquin/introduction.md
    - title: Escapement and age data
      parts: [recruitment.weir-and-carcass, recruitment.screening, recruitment.age-2-rules,
              recruitment.hatchery-ages, recruitment.flood-example]
    - title: Methods
      parts: [recruitment.definitions, recruitment.age-ratio-method, recruitment.known-ratios, recruitment.expansion,
              recruitment.reconstruction-catch, recruitment.return-year, recruitment.spawner-weights,
              recruitment.uncertainty]
    - recruitment.sampled-ages
    - recruitment.trial
    - recruitment.runs
    - recruitment.harvest-indices
    - recruitment.known-ratio-tests
    - recruitment.cohorts
    - book/san-joaquin/discussion.md
  appendices:
    - recruitment.ratio-check
    - recruitment.original-means
