# A SacPAS download of fresh females, with no recoveries, beside the one season that has capture histories.
format: 1
title: Length and pre-spawn mortality of fall Chinook salmon in the lower American River, 2011–2021
subtitle: From carcass surveys by the California Department of Fish and Wildlife, by way of SacPAS
river: American River
run: fall
datasets:
  field:
    credit: California Department of Fish and Wildlife, by way of SacPAS (Columbia Basin Research) and arthurbarros-CDFW/esc_est on GitHub.
    licence: not stated for the histories; Apache-2.0 for the download

chapters:
  - kind: carcass
    dataset: field
    data:
      encounters:
        file: american-carcass-detail/carcassdet_2011-2021.csv
        values: {river: American River}
      capture_histories: american-2021-escapemr/AR_2021_CH.csv
      chops: american-2021-escapemr/AR_2021_Chops.csv
      covariates: american-2021-escapemr/AR_2021_Covars.csv
