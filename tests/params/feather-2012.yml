# A layout with no action column: the column that holds the tag number says what was done.
format: 1
title: Chinook salmon escapement to the Feather River, 2012
subtitle: Spring and fall runs together, from surveys by the California Department of Water Resources
river: Feather River
datasets:
  field:
    credit: California Department of Water Resources, by way of SRJPE/JPE-datasets on GitHub. Flow from USGS.
    licence: CC BY-NC-SA 4.0

chapters:
  - kind: carcass
    dataset: field
    folder: feather-2012-carcass
    data:
      encounters:
        file: CWT.csv
        join: {file: CWT Header.csv, on: CWT Header ID}
        columns:
          recapture_tag: "Recap 1 ID#"
          recapture_tag_2: "Recap 2 ID#"
          recapture_tag_3: "Recap 3 ID#"
          chop_tag: "Chop ID#"
        codes:
          spawned: {U: unspawned}
      bulk_chops:
        file: Chops.csv
        join: {file: Chop Header.csv, on: Chop Header ID}
      conditions: flow_lfc_daily.csv
