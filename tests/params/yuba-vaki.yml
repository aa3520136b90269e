format: 2
title: Chinook salmon passage at Daguerre Point Dam, Yuba River
subtitle: Biological years 2004–2008 and 2016
river: Yuba River
datasets:
  field:
    credit: >-
      Counts by the Pacific States Marine Fisheries Commission, analyzed by HDR for Yuba Water Agency
      (EDI package 1707). Flow from USGS, by way of SRJPE/JPE-datasets.
    licence: CC BY 4.0 (counts); CC BY-NC-SA 4.0 (flow)
chapters:
  - kind: weir
    dataset: field
    folder: yuba-vaki
    data:
      # The two ladders stand side by side in one sheet, so it is read once for each.
      counts:
        - file: yuba_uncorrected_daily.xlsx
          sheet: Uncorr CHN net upstream
          values: {ladder: North}
          columns:
            count: UNCORRECTED North Net Upstream Count All Chinook
            working: North Ladder VAKI Operation
        - file: yuba_uncorrected_daily.xlsx
          sheet: Uncorr CHN net upstream
          values: {ladder: South}
          columns:
            count: UNCORRECTED South Net Upstream Count All Chinook
            working: South Ladder VAKI Operation
      gauges:
        file: yuba_flow_daily.csv
        columns: {value: flow_cfs}
        values: {gauge: Marysville, variable: flow, unit: cfs}
    extra_data:
      published_days: {file: yuba_corrected_daily.xlsx, sheet: YubaCorrected&RunDiffChinook}
      published_totals: published_totals.csv
    notebooks: yuba-vaki/published
    settings:
      # The program's spring and fall runs overlap from 15 July; it separates them with a model, not a date.
      runs: {early spring: March 1, late spring and fall: July 15}
