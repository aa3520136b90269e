format: 2
title: Chinook salmon at the Scott River video weir, 2014 and 2018
river: Scott River
run: fall
datasets:
  field:
    credit: California Department of Fish and Wildlife
    licence: CC BY 4.0
chapters:
  - kind: weir
    dataset: field
    folder: scott-video
    data:
      # Each species and size has its own column of U and D, so the sheets are read for adults and for jacks.
      fish:
        - file: Scott River Video 2014_2018.xlsx
          sheet: "*"
          columns: {direction: CHIN}
        - file: Scott River Video 2014_2018.xlsx
          sheet: "*"
          columns: {direction: CHIN JACK}
