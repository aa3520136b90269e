# A workbook with a sheet a year, and headings that change between them. Build with --data-dir; see docs/carcass.md.
format: 1
title: Fall Chinook salmon escapement to the upper Salmon River, 2012–2022
subtitle: Five seasons of carcass surveys by the California Department of Fish and Wildlife
river: Salmon River
run: fall
datasets:
  field:
    credit: California Department of Fish and Wildlife, by way of Klamath-SDM/KlamathEDA on GitHub.
    licence: CC BY 4.0

chapters:
  - kind: carcass
    dataset: field
    folder: salmon-river-carcass
    data:
      encounters:
        file: Salmon River Carcass Mark Recapture.xlsx
        sheet: "*"
        columns:
          action: Path
          condition: Path
          tag: [Tag App, J tag Applied]
          recapture_tag: [Recap, J tag Recap]
          fate: [Rel/Chop, Release/Chop]
          clipped: [Clip, Clips, Ad Clip Y-N]
        codes:
          action: {1: tag, 2: chop, 3: recapture, 4: unretrieved, TRIBS-NONE: none}
          condition: {1: fresh, 2: decayed, 3: unknown, 4: unknown, NONE: unknown, TRIBS-NONE: unknown}
          # Slips of the keyboard, and cells entered one column early.
          fork_length: {"`106": 106, M: , F: }
          sex: {Y: unknown}
          spawned: {T: unknown}
          fate: {RC: }
        skip: {Path: [NO SURVEYS, NO SURVEYS - THANKSGIVING HOLIDAY]}
    settings:
      period_days: 3.5    # two surveys a week
