format: 2
title: Maturation and ocean fishing of Sacramento River winter Chinook salmon
subtitle: Hatchery and natural-origin broods of 2002–2015, reconstructed from coded-wire tags and scales
original:
  authors: Emily K. Chen
  citation: >-
    Chen, E. K. 2024. Age structure of natural versus hatchery-origin endangered Chinook salmon and
    implications for fisheries management in California. Chapter 2 in Life history and population dynamics
    of Chinook salmon in the Central Valley. Ph.D. dissertation, University of California, Berkeley.
  reproduction: data/winter-run/reproduction.yml
river: Sacramento River
run: winter

chapters:
  - page: book/winter-run/introduction.md
  - kind: cohort
    dataset: winter-run
    data:
      releases: {file: CWTReleased.csv, values: {hatchery: Livingston Stone}}
      recoveries: CWTRecoveries.csv
      # Over half of the spawning-ground records in RMIS have no sampling rate; the survey's own file has them.
      survey_tags:
        file: CWT Recoveries SG.csv
        columns: {sampling_expansion: numtags, tagging_expansion: Value_Expanded}
      site_areas: {file: sitearea.modified.csv, columns: {area: area.1}}
      size_limits: {file: Size_limits.csv, length_unit: in}
      release_mortality: {file: release.mort.rate.csv, columns: {rate: Release.mort.rate}}
      size_at_age: {file: length.at.age.csv, length_unit: in}
      river_escapement: {file: Escapement Numbers.csv, columns: {fish: Annual}}
      hatchery_escapement: {file: Total Escapement to Hatchery.csv, columns: {fish: Hatchery Escapement}}
      sex_ratios: {file: SexRatioSG.csv, columns: {female_share: RatioF}}
      scales: {file: Scale Readage.csv, columns: {known_age: Age, tag_code: CWT Code}}
    settings:
      calendar:
        birthday_month: 3
        maturation_month: 2
        order: [fishing, death, maturation]
        natural_mortality: {2: 0.5, 3: 0.2}
      broods: [2002, 2015]
      run_years: [2006, 2016]
      complete_at_age: 4
      hatchery_census: true
      unclipped_tags: use-recoveries  # the original counts a tag whether or not its fish was recorded as clipped
      hatchery_sexes: run-ratio
      river_harvest_next_run_from: 11
      ocean:
        size_table_ages: year-of-life
      natural:
        subtract_hatchery_fish: from-total
        river_harvest: none
        female_share_at_hatchery: 0.5
        resample_validation: false
        iteration: {tolerance: 0.00005, max_steps: 500}
      sensitivity:
        size_broods: [2001, 2017]
      # The author's hand patches.
      overrides:
        hatchery_origin_at_hatchery: {2017: 163, 2018: 149}
        river_harvest_female_share: {2006: 0.74, 2007: 0.69, 2011: 0.76, 2015: 0}
      # Kept so that the numbers can be compared with the original's. The book shows what each one changes.
      slips:
        - freshwater-tags-not-resampled
        - pooled-weights-in-cohort-rates
        - unsexed-fish-dropped
        - hatchery-spawners-not-resampled
        - undefined-maturation-as-one
        - incomplete-broods-averaged
        - age-table-pools-sexes
        - river-harvest-as-spawners
        - reduction-without-oldest
  - page: book/winter-run/discussion.md

datasets:
  winter-run:
    credit: >-
      Emily K. Chen, with Satterthwaite, Kormos, Johnson, Phillis and Carlson. Tag records are from the Regional
      Mark Information System, surveys and scale ages from the California Department of Fish and Wildlife and
      the U.S. Fish and Wildlife Service, and length at age from O'Farrell et al. (2012).
    licence: >-
      CC0 1.0, except Scale Readage.csv, Escapement Numbers.csv and SexRatioSG.csv, which are under GPL-3.0.
    files:
      CWTReleased.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/example-cohort-reconstruction/c3f2893d1fb4f757c2ed7ae6fae00403da50f955/CWTReleased.csv
        sha256: 5de32920315291c770f4a16b56cde28555fac17a313f750d7d1977ddfa129690
      CWTRecoveries.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/example-cohort-reconstruction/c3f2893d1fb4f757c2ed7ae6fae00403da50f955/CWTRecoveries.csv
        sha256: 2e3ac0e963f2fbba66f7f82472bd82812f671cb5b128cd0b25c952acb5cf2668
      CWT Recoveries SG.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/example-cohort-reconstruction/c3f2893d1fb4f757c2ed7ae6fae00403da50f955/CWT%20Recoveries%20SG.csv
        sha256: 100d19485cda4ed0e9496b120666f0e89f03426b2e81452248038767b2f43fbb
      Total Escapement to Hatchery.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/example-cohort-reconstruction/c3f2893d1fb4f757c2ed7ae6fae00403da50f955/Total%20Escapement%20to%20Hatchery.csv
        sha256: 248119f68126efa982884cac9daa774d76afc52eeab8404597678fb2fc0955b5
      Size_limits.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/example-cohort-reconstruction/c3f2893d1fb4f757c2ed7ae6fae00403da50f955/Size_limits.csv
        sha256: afad0895480791079ea1cb77f61a6c758870f41257dda5d06b23f9e2717025d2
      release.mort.rate.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/example-cohort-reconstruction/c3f2893d1fb4f757c2ed7ae6fae00403da50f955/release.mort.rate.csv
        sha256: dfb583d7cb688961bf2c9b3a6625fbaefcaa0688a7166358205d2125e81c9f9d
      length.at.age.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/example-cohort-reconstruction/c3f2893d1fb4f757c2ed7ae6fae00403da50f955/length.at.age.csv
        sha256: f4c893b54e687d434e90d167f9fa28267cd278fec248f2f19d4458722f47db34
      sitearea.modified.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/example-cohort-reconstruction/c3f2893d1fb4f757c2ed7ae6fae00403da50f955/sitearea.modified.csv
        sha256: b68551d0e2f2d77a946d25ca260db533d477b1c56d8bcf2fb1e227fd8037cbd5
      Scale Readage.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/winter-run-cohort-reconstruction/3d28d2521a05c9ec725160436dd2c17a9b80c522/Scale%20Readage.csv
        sha256: 84e4b6aaad3e05a336873f8641997d42eaeca984c345d3148a902b73bff0aefe
      Escapement Numbers.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/winter-run-cohort-reconstruction/3d28d2521a05c9ec725160436dd2c17a9b80c522/Escapement%20Numbers.csv
        sha256: 3cda138b8d0330d5d7848730ccfb95f2ff13299551cb66a5c91dd381e03fcd93
      SexRatioSG.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/winter-run-cohort-reconstruction/3d28d2521a05c9ec725160436dd2c17a9b80c522/SexRatioSG.csv
        sha256: 9589da238b230c86ccb1cbcf661fc55a0afb3e6cb8b486e46dadcf2143d5711c
