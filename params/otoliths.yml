format: 2
title: Juvenile life histories of Sacramento River winter Chinook salmon, from their otoliths
subtitle: Natural- and hatchery-origin adults that returned in 2007–2009 and 2015–2019
original:
  authors: Emily K. Chen
  citation: >-
    Chen, E. K. 2024. Life history and population dynamics of Chinook salmon in the Central Valley.
    Dissertation, University of California, Berkeley. Chapter 1 and Appendix A, with K. Lumahan,
    R. C. Johnson, C. C. Phillis, G. Whitman, A. M. Sturrock, W. H. Satterthwaite and S. M. Carlson.
  reproduction: data/otoliths/reproduction.yml
river: Sacramento River
run: winter

datasets:
  otoliths:
    credit: >-
      E. Chen, with K. Lumahan, R. C. Johnson, C. C. Phillis, G. Whitman, A. M. Sturrock,
      W. H. Satterthwaite and S. M. Carlson;
      github.com/echenfishbitch/hatchery-versus-natural-juvenile-life-history, 9 January 2025.
    licence: None is stated, so there is no right to redistribute these files.
    files:
      AllMicrochemistryData.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/hatchery-versus-natural-juvenile-life-history/2cec0512f84d30a2d78deefc0a71c08e705b1816/AllMicrochemistryData.csv
        sha256: ae7a2a3701e7acdd56ba159d3a5c2de141c42842e523e58e474dd84ace10a159
      AllMicrostructure_data.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/hatchery-versus-natural-juvenile-life-history/2cec0512f84d30a2d78deefc0a71c08e705b1816/AllMicrostructure_data.csv
        sha256: 955f7eefd2873701e39c89714bb591de1099a96fac007cffcf9d872aca89fdb7
      SrV adjustments.csv:
        url: https://raw.githubusercontent.com/echenfishbitch/hatchery-versus-natural-juvenile-life-history/2cec0512f84d30a2d78deefc0a71c08e705b1816/SrV%20adjustments.csv
        sha256: caa0e4a813d306354dcc1022ef9a2e3072377c4c02f8ad598854fcb777b2d4ff

chapters:
  - kind: otolith
    dataset: otoliths
    data:
      spots:
        file: AllMicrochemistryData.csv
        columns: {year: Escap_yr, sr8786: Sr8786_norm, drop_voltage: SrV.notes}
        codes:
          drop_voltage: {remove: yes, extra: no, 9: no}
      increments:
        file: AllMicrostructure_data.csv
        columns: {year: Escapement_Y, day: Inc_no, radius: Inc_distance, angle: Transect.angle}
      breakpoints:
        file: SrV adjustments.csv
        columns: {radius: SrVbreak_adjusted}
      isoscape: {file: data/otoliths/table-i-2-isoscape.csv, dataset: project}
      hydrology: {file: data/otoliths/table-i-1-hydrology.csv, dataset: project}
    settings:
      habitats:
        - {id: lassen, region: Lassen tributaries, role: tributary}
        - {id: mainstem, region: Sacramento River, role: natal}
        - {id: american, region: American River, role: tributary}
        - {id: delta, region: Delta or Feather River, role: corridor, rearing_span: 120}
        - {id: ocean, region: Estuary/Ocean, role: ocean}
      yolk_radius: 200
      hatchery_radius: 350
      # The public file has the cosine of the transect angle applied twice; the dissertation applied it once.
      increment_radii: undo-second-cosine
      # The original's conventions; none is the default.
      residence: span
      entry_age: nearest-plus-gap
      sums_of_squares: sequential
      minimum_fish_in_year: 2
      growth: {life_history: increments-upstream-first}
      hydrology_notes:
        - Brood and migrant years take every fish to have returned at age 3.
        - >-
          Flows are daily means at Bend Bridge from 1 September to 31 March, as printed in the original.
          The first high flow is the first day above 15,000 cfs.
        - "Water-year types: W, wet; AN, above normal; BN, below normal; D, dry; C, critical."
    notebooks: otoliths/reexamined

# The original's order of tables and figures.
outline:
  body:
    - book/otoliths/introduction.md
    - otolith.methods
    - otolith.results
    - book/otoliths/discussion.md
  appendices:
    - otolith.growth-appendix
    - otolith.year
    - otolith.reexamined
