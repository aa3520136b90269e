format: 2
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

chapters:
  - page: book/sacramento-fall/introduction.md

  # First, so that the summary opens with next season's forecast.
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

  - kind: cohort
    dataset: sacramento-fall
    optional: true
    notebooks: [sacramento-fall/sources, sacramento-fall/fitted-rates]
    data:
      # From the tag recoveries, when they are present. They are after `reddbook fetch`.
      releases:
        file: CWTReleases *.csv
        codes: &hatcheries
          hatchery: {COLEMAN NFH: Coleman, CNFH: Coleman, FEATHER R HATCHERY: Feather River, FRH: Feather River,
                     NIMBUS FISH HATCHERY: Nimbus, NFH: Nimbus}
      recoveries: {file: CWTRecoveries *.csv, optional: true, codes: &sites {site: {COTTONWOOD CREEK: COTTONWOOD}}}
      site_areas: Site Codes.csv
      size_limits: {file: Size limits.csv, length_unit: in}
      release_mortality: {file: Release Mortality Rates.csv, columns: {rate: Release.mort.rate}}
      # Otherwise from expanded tables. Those in derived/ were made for this project and cannot be fetched.
      expanded_releases: {file: CWTReleased.csv, columns: {released: Total_Released}, codes: *hatcheries}
      expanded_impacts:
        - &derived {file: derived/ocean-impact.csv, optional: true, columns: {hatchery: source}, codes: *hatcheries}
        - {<<: *derived, file: derived/ocean-impact-recovered.csv}  # our approximation
      expanded_returns:
        - {<<: *derived, file: derived/spawning-grounds.csv, values: {fate: spawning-ground}}
        - {<<: *derived, file: derived/river-harvest.csv, values: {fate: river-harvest}}
        - {file: CWT Hatchery.csv, columns: {mean: Age2Hat}, values: {fate: hatchery, hatchery: all, age: 2}}
        - {file: CWT Hatchery.csv, columns: {mean: Age3Hat}, values: {fate: hatchery, hatchery: all, age: 3}}
        - {file: CWT Hatchery.csv, columns: {mean: Age4Hat}, values: {fate: hatchery, hatchery: all, age: 4}}
        - {file: CWT Hatchery.csv, columns: {mean: Age5Hat}, values: {fate: hatchery, hatchery: all, age: 5}}
        - {file: CWT Hatchery CNFH.csv, columns: {mean: Age2Hat}, values: {fate: hatchery, hatchery: Coleman, age: 2}}
        - {file: CWT Hatchery CNFH.csv, columns: {mean: Age3Hat}, values: {fate: hatchery, hatchery: Coleman, age: 3}}
        - {file: CWT Hatchery CNFH.csv, columns: {mean: Age4Hat}, values: {fate: hatchery, hatchery: Coleman, age: 4}}
        - {file: CWT Hatchery CNFH.csv, columns: {mean: Age5Hat}, values: {fate: hatchery, hatchery: Coleman, age: 5}}
        - {file: CWT Hatchery FRH.csv, columns: {mean: Age2Hat}, values: {fate: hatchery, hatchery: Feather River, age: 2}}
        - {file: CWT Hatchery FRH.csv, columns: {mean: Age3Hat}, values: {fate: hatchery, hatchery: Feather River, age: 3}}
        - {file: CWT Hatchery FRH.csv, columns: {mean: Age4Hat}, values: {fate: hatchery, hatchery: Feather River, age: 4}}
        - {file: CWT Hatchery FRH.csv, columns: {mean: Age5Hat}, values: {fate: hatchery, hatchery: Feather River, age: 5}}
        - {file: CWT Hatchery NFH.csv, columns: {mean: Age2Hat}, values: {fate: hatchery, hatchery: Nimbus, age: 2}}
        - {file: CWT Hatchery NFH.csv, columns: {mean: Age3Hat}, values: {fate: hatchery, hatchery: Nimbus, age: 3}}
        - {file: CWT Hatchery NFH.csv, columns: {mean: Age4Hat}, values: {fate: hatchery, hatchery: Nimbus, age: 4}}
        - {file: CWT Hatchery NFH.csv, columns: {mean: Age5Hat}, values: {fate: hatchery, hatchery: Nimbus, age: 5}}
      expanded_at_sites:
        - file: derived/hatchery-origin-by-river.csv
          optional: true
          columns: {mean: hatchery_mean, sd: hatchery_sd, tagged: tagged_mean}
          codes: *sites
          values: {fate: spawning-ground}
        - file: Escape to Hatchery by hatchery.csv
          columns: {site: recovery_location_name, mean: Age2Sp_Hatchery, tagged: Age2Sp_CWT}
          values: {fate: hatchery, age: 2}
        - file: Escape to Hatchery by hatchery.csv
          columns: {site: recovery_location_name, mean: Age3Sp_Hatchery, tagged: Age3Sp_CWT}
          values: {fate: hatchery, age: 3}
        - file: Escape to Hatchery by hatchery.csv
          columns: {site: recovery_location_name, mean: Age4Sp_Hatchery, tagged: Age4Sp_CWT}
          values: {fate: hatchery, age: 4}
        - file: Escape to Hatchery by hatchery.csv
          columns: {site: recovery_location_name, mean: Age5Sp_Hatchery, tagged: Age5Sp_CWT}
          values: {fate: hatchery, age: 5}
      # Either way.
      river_escapement: River Escapement.csv
      hatchery_escapement: {file: Hatchery Escapement.csv, columns: {site: Hatchery}}
      natural_shares: {file: derived/battle-creek-natural-share.csv, optional: true, values: {site: BATTLE CREEK}}
      scales: {file: scale ages.csv, columns: {read_age: Reader Age, known_age: CWT Age, tag_code: CWT Code}}
      abundance_index:
        file: SIdata.csv
        columns: {index: PostSI, ocean_harvest: OceanHarvest, exploitation_percent: ExploitR}
    settings:
      calendar:
        birthday_month: 9
        maturation_month: 9
        order: [fishing, maturation, death]
        natural_mortality: {2: 0.5, 3: 0.2}
      broods: [1998, 2016]
      run_years: [2012, 2019]
      unfished_from_month: 4
      incomplete_recoveries: carry-on
      ocean:
        release_mortality: {commercial: 0.26, sport: 0.14}
        undersized_fish: count-as-legal
        size_fit_gears: sport
      natural:
        broods: [2008, 2016]
        impact_rates: cohort
        resample_validation: false
        iteration: {tolerance: 0.00005, max_steps: 500}
        # Each inner list is pooled. The files spell some sites in two ways.
        tributaries:
          Sacramento: [[SAC R AB RBDD, SAC R BEL RBDD]]
          Battle: [[COLEMAN NFH, CNFH, BATTLE CREEK]]
          Clear: [CLEAR CREEK]
          Feather: [FEATHER RIVER, [FEATHER R HATCHERY, FRH]]
          Yuba: [YUBA RIVER]
          American: [AMERICAN RIVER, [NIMBUS FISH HATCHERY, NFH]]
          Other: [[BUTTE CREEK, COTTONWOOD, COW CREEK, DEER CREEK, MILL CREEK]]
        share_only_sites: BATTLE CREEK
      index:
        name: Sacramento Index
        unit: 1000
        years: [2011, 2019]
        areas_left_out: [AK, CAN, WA, NF]  # north of Cape Falcon
      # Kept so that the numbers can be compared with the author's. The book shows what each one changes.
      overrides:
        hatchery_fish_left_in: AMERICAN RIVER
      slips:
        - one-river-harvest-draw
        - unsampled-sites-empty
        - natural-fish-mature-last
        - undefined-maturation-as-one
        - reduction-without-oldest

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

# The original's order: both methods, and then both sets of results.
outline:
  body:
    - book/sacramento-fall/introduction.md
    - parts: [cohort.methods, cohort.sources]
    - simulation.simulation-methods
    - parts: [cohort.results, cohort.results-production, cohort.results-impact, cohort.results-maturation,
              cohort.results-index, cohort.results-reduction, cohort.results-ages, cohort.results-sensitivity,
              cohort.departures]
    - forecast.outlook
    - simulation.simulation-results
    - book/sacramento-fall/discussion.md
  appendices:
    - cohort.places
    - cohort.broods
    - cohort.sensitivity-by-year
    - cohort.fitted-rates

datasets:
  sacramento-fall:
    credit: >-
      Emily K. Chen, with W. H. Satterthwaite, M. R. O'Farrell and S. M. Carlson, from data of the Regional
      Mark Information System, the California Department of Fish and Wildlife, NOAA Fisheries and the Pacific
      Fishery Management Council.
    licence: None is stated, so the files are not redistributed.
    files:
      CWTReleases CNFH.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/SRFC-cohort-reconstruction-wNF/e8e258af007ea698b35c946176c80622afbc74c8/CWTReleases%20CNFH.csv
        sha256: 596af4adea35f2eeaa9e58479e60b01da46854c6c20d3ec6134a9009f58dabfb
      CWTReleases FRH.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/SRFC-cohort-reconstruction-wNF/e8e258af007ea698b35c946176c80622afbc74c8/CWTReleases%20FRH.csv
        sha256: 983ab569d3c780d696830ebfd0597814a1750e9266c080a9a3e05eae9e42acb7
      CWTReleases NFH.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/SRFC-cohort-reconstruction-wNF/e8e258af007ea698b35c946176c80622afbc74c8/CWTReleases%20NFH.csv
        sha256: b94b0c16683d6882fd7715d78d4e777080b8f762e9b33454d9669c09bfdc0ebc
      Site Codes.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/SRFC-cohort-reconstruction-wNF/e8e258af007ea698b35c946176c80622afbc74c8/Site%20Codes.csv
        sha256: 86f4a9f30a7baa9166afe4c6b37d42f6fb94f6f0bffd0b4fcac556606b580e23
      Size limits.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/SRFC-cohort-reconstruction-wNF/e8e258af007ea698b35c946176c80622afbc74c8/Size%20limits.csv
        sha256: 014eeeb276c4684abad18b9ba5ebc907a50d731dda0dc13891207026f228ae18
      Release Mortality Rates.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/SRFC-cohort-reconstruction-wNF/e8e258af007ea698b35c946176c80622afbc74c8/Release%20Mortality%20Rates.csv
        sha256: dda75b6031926c80da51067a83c122c3c35004004e3210a63567a488451133a2
      River Escapement.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/SRFC-cohort-reconstruction-wNF/e8e258af007ea698b35c946176c80622afbc74c8/River%20Escapement.csv
        sha256: 344c06a72e452b0214ff14415946b6bb2c174a43eac0690cc88a931553bbb940
      Hatchery Escapement.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/SRFC-cohort-reconstruction-wNF/e8e258af007ea698b35c946176c80622afbc74c8/Hatchery%20Escapement.csv
        sha256: 6b8562490e8528c0ef3dc145d741ccdcd51647d5613e66141c457e739867e55a
      scale ages.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/SRFC-cohort-reconstruction-wNF/e8e258af007ea698b35c946176c80622afbc74c8/scale%20ages.csv
        sha256: 1b56b47370883c6407764a082b518ef96fafe883e4c83db72cfa150b0997b8ed
      SIdata.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/SRFC-cohort-reconstruction-wNF/e8e258af007ea698b35c946176c80622afbc74c8/SIdata.csv
        sha256: 03d1c94fa66af25eae60ad83ae852c8157c53024fe869c2ec4d794e2e615e3ff
      CWTReleased.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/SRFC-cohort-reconstruction-wNF/e8e258af007ea698b35c946176c80622afbc74c8/CWTReleased.csv
        sha256: ce01ea7857af74cd8b5ef38ca09fe30c41a969293dbe1a82392f6cc3d58b723e
      CWT Hatchery.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/SRFC-cohort-reconstruction-wNF/e8e258af007ea698b35c946176c80622afbc74c8/CWT%20Hatchery.csv
        sha256: cc725501973012e34d02a5dc23234c5b5cbf881aac7e9b95f5e6d07b3523ed73
      CWT Hatchery CNFH.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/SRFC-cohort-reconstruction-wNF/e8e258af007ea698b35c946176c80622afbc74c8/CWT%20Hatchery%20CNFH.csv
        sha256: d1a755dd115bcb6afeef9a786c727078d44c3b43b076fb96b9d7c378d26a8cb7
      CWT Hatchery FRH.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/SRFC-cohort-reconstruction-wNF/e8e258af007ea698b35c946176c80622afbc74c8/CWT%20Hatchery%20FRH.csv
        sha256: d3f4d40d89bc4b03289549b42b88cd2f80eddc9c75bc6c2bb49daf2d066baf7a
      CWT Hatchery NFH.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/SRFC-cohort-reconstruction-wNF/e8e258af007ea698b35c946176c80622afbc74c8/CWT%20Hatchery%20NFH.csv
        sha256: 0bed6f82800a2dead2420a5b2c4199f063872c3d8d991bc01cb47882f747a97b
      Escape to Hatchery by hatchery.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/SRFC-cohort-reconstruction-wNF/e8e258af007ea698b35c946176c80622afbc74c8/Escape%20to%20Hatchery%20by%20hatchery.csv
        sha256: aecc38dfbe7a86ebbbb310dbad434b7bc2f02e1e477104b68a101cddcd2a989e
      # We could not obtain these three, so they have no hash.
      CWTRecoveries CNFH.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/SRFC-cohort-reconstruction-wNF/e8e258af007ea698b35c946176c80622afbc74c8/CWTRecoveries%20CNFH.csv
      CWTRecoveries FRH.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/SRFC-cohort-reconstruction-wNF/e8e258af007ea698b35c946176c80622afbc74c8/CWTRecoveries%20FRH.csv
      CWTRecoveries NFH.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/SRFC-cohort-reconstruction-wNF/e8e258af007ea698b35c946176c80622afbc74c8/CWTRecoveries%20NFH.csv
