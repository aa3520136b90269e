format: 1
title: Age structure in the assessment and forecasting of Sacramento River fall Chinook salmon
subtitle: Would forecasting each age improve on forecasting from jacks?
original:
  authors: Emily K. Chen, with William H. Satterthwaite, Michael R. O'Farrell and Stephanie M. Carlson
  citation: >-
    Chen, E. K. 2024. Incorporating age structure into the assessment and forecasting of Sacramento River
    fall Chinook salmon. Chapter 3 in Life history and population dynamics of Chinook salmon in the Central
    Valley. Doctoral dissertation, University of California, Berkeley.
  reproduction: data/sacramento-fall/reproduction.yml
river: Sacramento River
run: fall

datasets:
  sacramento-fall:
    credit: >-
      Emily K. Chen, with W. H. Satterthwaite, M. R. O'Farrell and S. M. Carlson, from data of the Regional
      Mark Information System, the California Department of Fish and Wildlife, NOAA Fisheries and the Pacific
      Fishery Management Council.
    licence: None is stated, so the files are not redistributed.
    files:
      SIdata.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/SRFC-cohort-reconstruction-wNF/e8e258af007ea698b35c946176c80622afbc74c8/SIdata.csv
        sha256: 03d1c94fa66af25eae60ad83ae852c8157c53024fe869c2ec4d794e2e615e3ff

chapters:
  - page: book/sacramento-fall/introduction.md

  - kind: forecast
    dataset: sacramento-fall
    optional: true
    data:
      returns: {file: SIdata.csv, columns: {fish: Jacks}, values: {age: 2}}
      abundance: {file: SIdata.csv, columns: {abundance: PostSI}}
    settings:
      abundance_unit: 1000
      control_rule: &control-rule
        msy_spawners: 122000
        minimum_stock_size: 91500
        maximum_rate: 0.70

  - kind: forecast
    id: simulation
    data:
      vital_rates: data/sacramento-fall/table-iii-1.csv
    settings:
      control_rule: *control-rule
      simulation:
        # The defaults are the literal reading. These try the points that the text leaves open; none is tuned.
        readings:
          Parents are adults only: {parent_ages: adults}
          Half of hatchery fish are parents: {hatchery_share_in_rivers: 0.5}
          All hatchery fish are parents: {hatchery_share_in_rivers: 1}
          Parents fixed at 25,000: {fixed_parents: 25000}
          Parents fixed at 50,000: {fixed_parents: 50000}
          Parents fixed at 122,000: {fixed_parents: 122000}
          Half as many initial parents: {initial_parents: 61000}
          Rate applies to ocean abundance: {rate_applies_to: ocean-abundance}
          Fishing set by the aggregate forecast: {fishing_set_by: aggregate}

  - page: book/sacramento-fall/discussion.md
