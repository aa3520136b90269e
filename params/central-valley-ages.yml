format: 2
title: Central Valley Chinook salmon escapement at age, 2006
subtitle: Scale readings from fifteen collections, corrected for reader error
original:
  authors: Allen Grover and Brett Kormos
  citation: >-
    Grover, A., and B. Kormos. Undated. The 2006 Central Valley Chinook age specific run size estimates.
    California Department of Fish and Game, Scale Aging Program, Santa Rosa, California.
  reproduction: data/central-valley-ages/reproduction.yml

chapters:
  - kind: ages
    folder: data/central-valley-ages
    data:
      populations:
        file: populations.csv
        columns: {river: site, group: report_table}
        codes:
          group: {table-i: Sacramento River fall run, table-ii: other stocks}
      # These files name a population, whose site and run are in populations.csv.
      scale_reads: &by-population
        file: scale_reads.csv
        join: {file: populations.csv, on: population}
        columns: {river: site}
        values: {year: 2006}
      validation_matrices: {<<: *by-population, file: validation_matrices.csv}
      cwt_recoveries: {<<: *by-population, file: cwt_recoveries.csv}
      expansion_factors: {<<: *by-population, file: expansion_factors.csv}
      escapement: {<<: *by-population, file: escapement.csv}
    settings:
      # The Feather River has a factor for each channel, but its tags were not printed by channel.
      tags_without_stratum: smallest-factor
    notebooks: central-valley-ages/appendices

# The original's order, so that Appendices A-J keep their letters.
outline:
  body:
    - book/central-valley-ages/introduction.md
    - ages.methods
    - parts: [ages.results, ages.oldest-ages]
    - book/central-valley-ages/discussion.md
    - ages.collections
  appendices:
    - book/central-valley-ages/tagged-fish.md
    - ages.fall-tags
    - ages.other-tags
    - ages.fall-readings
    - ages.other-readings
    - ages.corrected-shares
    - ages.final-shares
    - ages.fall-grilse
    - ages.other-grilse
    - ages.expansion-factors
