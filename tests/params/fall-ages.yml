format: 1
title: Sacramento River fall Chinook salmon at age, 2010–2020
run: fall
chapters:
  - kind: ages
    dataset: sacramento-fall
    data:
      scales:
        file: scale ages.csv
        skip: {run_year: [2008, 2009]}
      escapement:
        - file: River Escapement.csv
          columns: {escapement_fish: Count}
        - file: Hatchery Escapement.csv
          columns: {river: Hatchery, escapement_fish: Count}
          codes:
            river: {COLEMAN NFH: CNFH, FEATHER R HATCHERY: FRH, NIMBUS FISH HATCHERY: NFH}
    settings:
      validation: pool-rivers
      youngest_age: 2
      oldest_age: 4
