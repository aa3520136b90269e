# The field database's tables as exported, with the year's redd survey. Build with --data-dir; see docs/carcass.md.
format: 1
title: Chinook salmon escapement to the Feather River, 2016
subtitle: Spring and fall runs together, from surveys by the California Department of Water Resources
river: Feather River
datasets:
  field:
    credit: California Department of Water Resources, by way of SRJPE/JPE-datasets and FlowWest/feather-redd on GitHub. Flow from USGS.
    licence: CC BY-NC-SA 4.0; the redds, CC BY 4.0

chapters:
  - kind: carcass
    dataset: field
    data:
      encounters:
        file: feather-2016-carcass/CWT.csv
        join: {file: CWT Header.csv, on: CWT Header ID}
        columns: {action: "Tag, Recapture or Chop"}
        codes:
          spawned: {U: unspawned}
      bulk_chops:
        file: feather-2016-carcass/Chops.csv
        join: {file: Chop Header.csv, on: Chop Header ID}
        codes:
          period: {pre carcass: 0}
      conditions: feather-2016-carcass/flow_lfc_daily.csv
      reach_counts:
        file: feather-2016-redds/2016_Chinook_Redd_Survey_Data.xlsx
        columns: {reach: Location, redd_count: "# of redds", live_count: "# salmon"}
        skip: {Date: 18 days}    # the last row, of totals and averages
    settings:
      last_period: 16
