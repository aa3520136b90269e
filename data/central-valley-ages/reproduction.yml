printed: data/central-valley-ages/printed.csv

originals:
  ages-fish-sacramento-river-fall-run: Table I
  ages-areas-sacramento-river-fall-run: Figure 1
  ages-fish-other-stocks: Table II
  ages-validation-clear-creek-fall-2006: Table 4a
  ages-validation-upper-sacramento-river-fall-2006: Table 4b
  ages-validation-upper-sacramento-river-late-fall-2006: Table 4c
  ages-validation-upper-sacramento-river-winter-2006: Table 4d
  ages-validation-coleman-national-fish-hatchery-fall-2006: Table 4e
  ages-validation-coleman-national-fish-hatchery-late-fall-2006: Table 4f
  ages-validation-butte-creek-spring-2006: Table 4g
  ages-validation-feather-river-fall-2006: Table 4h
  ages-validation-feather-river-hatchery-fall-2006: Table 4i
  ages-validation-feather-river-hatchery-spring-2006: Table 4j
  ages-validation-yuba-river-fall-2006: Table 4k
  ages-validation-american-river-fall-2006: Table 4l
  ages-validation-nimbus-fish-hatchery-fall-2006: Table 4m
  ages-validation-mokelumne-river-fall-2006: Table 4n
  ages-validation-mokelumne-river-fish-hatchery-fall-2006: Table 4o
  ages-tags-sacramento-river-fall-run: Appendix B
  ages-tags-other-stocks: Appendix C
  ages-readings-sacramento-river-fall-run: Appendix D
  ages-readings-other-stocks: Appendix E
  ages-corrected-shares: Appendix F
  ages-final-shares: Appendix G
  ages-grilse-sacramento-river-fall-run: Appendix H
  ages-grilse-other-stocks: Appendix I
  ages-expansion-factors: Appendix J

ids:
  - {ours: "ages-fish-sacramento-river-fall-run | {r} | {c}", theirs: "table-i | {r} | {c}"}
  - {ours: "ages-fish-other-stocks | {r} | {c}", theirs: "table-ii | {r} | {c}"}
  - {ours: "ages-tags-sacramento-river-fall-run | {r} | {c}", theirs: "appendix-b | {r} | {c}"}
  - {ours: "ages-tags-other-stocks | {r} | {c}", theirs: "appendix-c | {r} | {c}"}
  - {ours: "ages-readings-sacramento-river-fall-run | {r} | {c}", theirs: "appendix-d | {r} | {c}"}
  - {ours: "ages-readings-other-stocks | {r} | {c}", theirs: "appendix-e | {r} | {c}"}
  - {ours: "ages-corrected-shares | {r} | {c}", theirs: "appendix-f | {r} | {c}"}
  - {ours: "ages-final-shares | {r} | {c}", theirs: "appendix-g | {r} | {c}"}
  - {ours: "ages-grilse-sacramento-river-fall-run | {r} | {c}", theirs: "appendix-h | {r} | {c}"}
  - {ours: "ages-grilse-sacramento-river-fall-run | {r} | older", theirs: "appendix-h | {r} | ages-3-5"}
  - {ours: "ages-grilse-other-stocks | {r} | {c}", theirs: "appendix-i | {r} | {c}"}
  - {ours: "ages-grilse-other-stocks | {r} | older", theirs: "appendix-i | {r} | ages-3-5"}
  - {ours: "ages-text | {r} | count", theirs: "text | {r} | count"}
  - {ours: "ages-grilse-sacramento-river-fall-run | hatchery-subtotal | ratio", theirs: "text | fall-hatchery-age-2-to-grilse | ratio"}
  # The original prints each matrix as counts and then as shares; its totals are those of the counts.
  - {ours: "ages-validation-clear-creek-fall-2006 | total | {c}", theirs: "table-4a | total | {c}"}
  - {ours: "ages-validation-clear-creek-fall-2006 | read-{i} | share-{a}", theirs: "table-4a | read-{i} | known-{a}"}
  - {ours: "ages-validation-upper-sacramento-river-fall-2006 | total | {c}", theirs: "table-4b | total | {c}"}
  - {ours: "ages-validation-upper-sacramento-river-fall-2006 | read-{i} | share-{a}", theirs: "table-4b | read-{i} | known-{a}"}
  - {ours: "ages-validation-upper-sacramento-river-late-fall-2006 | total | {c}", theirs: "table-4c | total | {c}"}
  - {ours: "ages-validation-upper-sacramento-river-late-fall-2006 | read-{i} | share-{a}", theirs: "table-4c | read-{i} | known-{a}"}
  - {ours: "ages-validation-upper-sacramento-river-winter-2006 | total | {c}", theirs: "table-4d | total | {c}"}
  - {ours: "ages-validation-upper-sacramento-river-winter-2006 | read-{i} | share-{a}", theirs: "table-4d | read-{i} | known-{a}"}
  - {ours: "ages-validation-coleman-national-fish-hatchery-fall-2006 | total | {c}", theirs: "table-4e | total | {c}"}
  - {ours: "ages-validation-coleman-national-fish-hatchery-fall-2006 | read-{i} | share-{a}", theirs: "table-4e | read-{i} | known-{a}"}
  - {ours: "ages-validation-coleman-national-fish-hatchery-late-fall-2006 | total | {c}", theirs: "table-4f | total | {c}"}
  - {ours: "ages-validation-coleman-national-fish-hatchery-late-fall-2006 | read-{i} | share-{a}", theirs: "table-4f | read-{i} | known-{a}"}
  - {ours: "ages-validation-butte-creek-spring-2006 | total | {c}", theirs: "table-4g | total | {c}"}
  - {ours: "ages-validation-butte-creek-spring-2006 | read-{i} | share-{a}", theirs: "table-4g | read-{i} | known-{a}"}
  - {ours: "ages-validation-feather-river-fall-2006 | total | {c}", theirs: "table-4h | total | {c}"}
  - {ours: "ages-validation-feather-river-fall-2006 | read-{i} | share-{a}", theirs: "table-4h | read-{i} | known-{a}"}
  - {ours: "ages-validation-feather-river-hatchery-fall-2006 | total | {c}", theirs: "table-4i | total | {c}"}
  - {ours: "ages-validation-feather-river-hatchery-fall-2006 | read-{i} | share-{a}", theirs: "table-4i | read-{i} | known-{a}"}
  - {ours: "ages-validation-feather-river-hatchery-spring-2006 | total | {c}", theirs: "table-4j | total | {c}"}
  - {ours: "ages-validation-feather-river-hatchery-spring-2006 | read-{i} | share-{a}", theirs: "table-4j | read-{i} | known-{a}"}
  - {ours: "ages-validation-yuba-river-fall-2006 | total | {c}", theirs: "table-4k | total | {c}"}
  - {ours: "ages-validation-yuba-river-fall-2006 | read-{i} | share-{a}", theirs: "table-4k | read-{i} | known-{a}"}
  - {ours: "ages-validation-american-river-fall-2006 | total | {c}", theirs: "table-4l | total | {c}"}
  - {ours: "ages-validation-american-river-fall-2006 | read-{i} | share-{a}", theirs: "table-4l | read-{i} | known-{a}"}
  - {ours: "ages-validation-nimbus-fish-hatchery-fall-2006 | total | {c}", theirs: "table-4m | total | {c}"}
  - {ours: "ages-validation-nimbus-fish-hatchery-fall-2006 | read-{i} | share-{a}", theirs: "table-4m | read-{i} | known-{a}"}
  - {ours: "ages-validation-mokelumne-river-fall-2006 | total | {c}", theirs: "table-4n | total | {c}"}
  - {ours: "ages-validation-mokelumne-river-fall-2006 | read-{i} | share-{a}", theirs: "table-4n | read-{i} | known-{a}"}
  - {ours: "ages-validation-mokelumne-river-fish-hatchery-fall-2006 | total | {c}", theirs: "table-4o | total | {c}"}
  - {ours: "ages-validation-mokelumne-river-fish-hatchery-fall-2006 | read-{i} | share-{a}", theirs: "table-4o | read-{i} | known-{a}"}

differences:
  - ids: ["table-i | coleman-fall | *", "table-i | hatchery-subtotal | *", "appendix-[gh] | coleman-fall | *", "appendix-h | hatchery-subtotal | *"]
    why: >-
      For the Coleman fall run the original added back only the tagged fish that gave a scale. Everywhere else
      it added back those without a scale too, as this book does throughout.
  - ids: ["table-i | upper-sacramento-fall | age-5", "table-ii | upper-sacramento-winter | age-4"]
    why: The original moved this cell by one fish, so that the rounded ages add to the total.
  - ids: "appendix-f | mokelumne-hatchery-fall | *"
    why: >-
      The printed shares follow from the basin-wide matrix (the original's Table 4a) and not from this
      hatchery's own (Table 4o).
  - ids: ["* | mokelumne-hatchery-fall | *", "table-ii | hatchery-subtotal | *", "table-ii | total | *", "appendix-i | hatchery-subtotal | *", "appendix-i | total | *"]
    why: >-
      The printed ages of the Mokelumne River hatchery follow neither from its printed readings and matrix nor
      from the original's Appendix F. The cause is not known. The sums that include them differ too.
  - ids: "appendix-f | feather-hatchery-spring | *"
    why: The original's iteration stopped just short of its limit, where the share of age 4 is zero.
  - ids: ["appendix-g | feather-hatchery-spring | *", "appendix-g | upper-sacramento-winter | *"]
    why: >-
      The original repeats the row of its Appendix F, without the tagged fish. Its Table II includes them.
  - ids: "appendix-e | mokelumne-river-fall | age-5-proportion"
    why: A misprint. No scale was read as age 5, and the other shares add to one.
  - ids: "text | fall-hatchery-age-2-to-grilse | ratio"
    why: The original's text puts the ratio near two, but the numbers in its Appendix H give more than three.

not_recomputed:
  - ids:
      - "table-i | feather-river-fall | age-*"
      - "table-i | natural-subtotal | age-*"
      - "table-i | total | age-*"
      - "appendix-[gh] | feather-river-fall | age*"
      - "appendix-h | natural-subtotal | age*"
      - "appendix-h | total | age*"
    why: >-
      Need the Feather River's tags by channel. This book's figures use the low-flow channel's factor for all
      of them, and are approximate.

remarks:
  - >-
    The formula in the original's Appendix A takes out expanded tags and adds back unexpanded ones, so its ages
    would not add to the escapement. The original's tables add back the expanded tags.
