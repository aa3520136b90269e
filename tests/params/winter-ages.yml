format: 1
title: Sacramento River winter Chinook salmon at age, 2005–2018
river: Sacramento River
run: winter
chapters:
  - kind: ages
    data:
      scales:
        dataset: field
        file: sacramento-winter-ages/Scale Readage.csv
        columns: {known_age: Age}
        missing: [0, 9999]
      escapement:
        dataset: winter-run
        file: Escapement Numbers.csv
        columns: {escapement_fish: Annual}
    settings:
      validation: pool-years
      youngest_age: 2
      oldest_age: 4
