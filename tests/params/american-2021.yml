# escapeMR's files as they are. Build with --data-dir; see docs/carcass.md.
format: 1
title: Fall Chinook salmon escapement to the lower American River, 2021
subtitle: From carcass surveys by the California Department of Fish and Wildlife
river: American River
run: fall
datasets:
  field:
    credit: California Department of Fish and Wildlife, by way of arthurbarros-CDFW/esc_est on GitHub.
    licence: not stated

chapters:
  - kind: carcass
    dataset: field
    folder: american-2021-escapemr
    data:
      capture_histories: AR_*_CH.csv
      chops: AR_*_Chops.csv
      covariates: AR_*_Covars.csv
