printed: data/san-joaquin/printed.csv

originals:
  recruitment-weir-and-carcass: Table 1
  recruitment-surveys: Table 2
  recruitment-age-2-rules: Table 3
  recruitment-hatchery-ages: Table 4
  recruitment-flood-example: Table 5
  recruitment-known-ratios: Table 6
  recruitment-unscaled-tuolumne: Table 7
  recruitment-unscaled-merced: Table 8
  recruitment-scaling: Table 9
  recruitment-harvest-rates: Table 10
  recruitment-sampled-stanislaus: Table 11
  recruitment-sampled-tuolumne: Table 12
  recruitment-sampled-merced: Table 13
  recruitment-trial: Table 14
  recruitment-trial-tests: Table 15
  recruitment-runs-stanislaus-river: Table 16
  recruitment-runs-tuolumne-river: Table 17
  recruitment-runs-merced-river: Table 18
  recruitment-harvest-indices: Table 19

ids:
  - {ours: "recruitment-age-2-rules | mean | {r:[a-z]+}-cutoff-61-cm", theirs: "table-3 | mean | {r}_cutoff_61_cm"}
  - {ours: "recruitment-age-2-rules | mean | {r:[a-z]+}-scale-length", theirs: "table-3 | mean | {r}_scale_length"}
  - {ours: "recruitment-hatchery-ages | mean | {h}-age-{a}", theirs: "table-4 | mean | {h}_age{a}_share"}
  - {ours: "recruitment-flood-example | {s}-{y} | age-{a}", theirs: "table-5 | {s}_year{y} | age{a}"}
  - {ours: "recruitment-flood-example | {s}-{y} | cohort", theirs: "table-5 | {s}_year{y} | recruitment"}
  - {ours: "recruitment-known-ratios | {b:[0-9]+} | tuolumne-river-ratio-{a}-{e}", theirs: "table-6 | {b} | tuolumne_ratio_{a}_{e}"}
  - {ours: "recruitment-known-ratios | mean | {h:feather|merced}-hatchery-ratio-{a}-{e}", theirs: "table-6 | mean | {h}_ratio_{a}_{e}"}
  - {ours: "recruitment-original-ratio-means | {p} | ratio-{a}-{e}", theirs: "table-6 | mean | {p}_ratio_{a}_{e}"}
  - {ours: "recruitment-unscaled-tuolumne | {y} | age-{a}", theirs: "table-7 | {y} | age{a}"}
  - {ours: "recruitment-unscaled-tuolumne | {y} | {c:sum|difference}", theirs: "table-7 | {y} | {c}"}
  - {ours: "recruitment-unscaled-merced | {y} | age-{a}", theirs: "table-8 | {y} | age{a}"}
  - {ours: "recruitment-unscaled-merced | {y} | {c:sum|difference}", theirs: "table-8 | {y} | {c}"}
  - {ours: "recruitment-scaling | 1982 | share-{a}", theirs: "table-9 | 1 | age{a}_share"}
  - {ours: "recruitment-scaling | 1982 | {c:ratio|factor}-{a}-{e}", theirs: "table-9 | 1 | {c}_{a}_{e}"}
  - {ours: "recruitment-scaling | 1983 | share-{a}", theirs: "table-9 | 2 | age{a}_share"}
  - {ours: "recruitment-scaling | 1983 | {c:ratio|factor}-{a}-{e}", theirs: "table-9 | 2 | {c}_{a}_{e}"}
  - {ours: "recruitment-harvest-rates | mean | age-2-{f}", theirs: "table-10 | mean | age2_{f}"}
  - {ours: "recruitment-harvest-rates | mean | age-3-{f}", theirs: "table-10 | mean | age3_plus_{f}"}
  - {ours: "recruitment-trial | {y} | age-2", theirs: "table-14 | {y} | age2"}
  - {ours: "recruitment-trial | {y} | predicted-{a}", theirs: "table-14 | {y} | arm{a}"}
  - {ours: "recruitment-trial | {y} | aged-{a}", theirs: "table-14 | {y} | scale{a}"}
  - {ours: "recruitment-trial-tests | age-{a}-as-published | {c}", theirs: "table-15 | age{a} | {c}"}
  - {ours: "recruitment-runs-stanislaus-river | {y} | age-{a}-share", theirs: "table-16 | {y} | age{a}_share"}
  - {ours: "recruitment-runs-stanislaus-river | mean | escapement", theirs: "table-16 | mean | escapement"}
  - {ours: "recruitment-runs-stanislaus-river | {y:[0-9]+} | recruits", theirs: "table-16 | {y} | recruitment"}
  - {ours: "recruitment-runs-stanislaus-river | {y:[0-9]+} | spawners", theirs: "table-16 | {y} | spawners"}
  - {ours: "recruitment-runs-stanislaus-river | {y:[0-9]+} | ratio-{a}-{e}", theirs: "table-16 | {y} | ratio_{a}_{e}"}
  - {ours: "recruitment-original-means | stanislaus | recruits", theirs: "table-16 | mean | recruitment"}
  - {ours: "recruitment-original-means | stanislaus | spawners", theirs: "table-16 | mean | spawners"}
  - {ours: "recruitment-original-means | stanislaus | ratio-{a}-{e}", theirs: "table-16 | mean | ratio_{a}_{e}"}
  - {ours: "recruitment-runs-tuolumne-river | {y} | age-{a}-share", theirs: "table-17 | {y} | age{a}_share"}
  - {ours: "recruitment-runs-tuolumne-river | mean | escapement", theirs: "table-17 | mean | escapement"}
  - {ours: "recruitment-runs-tuolumne-river | {y:[0-9]+} | recruits", theirs: "table-17 | {y} | recruitment"}
  - {ours: "recruitment-runs-tuolumne-river | {y:[0-9]+} | spawners", theirs: "table-17 | {y} | spawners"}
  - {ours: "recruitment-runs-tuolumne-river | {y:[0-9]+} | ratio-{a}-{e}", theirs: "table-17 | {y} | ratio_{a}_{e}"}
  - {ours: "recruitment-original-means | tuolumne | recruits", theirs: "table-17 | mean | recruitment"}
  - {ours: "recruitment-original-means | tuolumne | spawners", theirs: "table-17 | mean | spawners"}
  - {ours: "recruitment-original-means | tuolumne | ratio-{a}-{e}", theirs: "table-17 | mean | ratio_{a}_{e}"}
  - {ours: "recruitment-runs-merced-river | {y} | age-{a}-share", theirs: "table-18 | {y} | age{a}_share"}
  - {ours: "recruitment-runs-merced-river | mean | escapement", theirs: "table-18 | mean | escapement"}
  - {ours: "recruitment-runs-merced-river | {y:[0-9]+} | recruits", theirs: "table-18 | {y} | recruitment"}
  - {ours: "recruitment-runs-merced-river | {y:[0-9]+} | spawners", theirs: "table-18 | {y} | spawners"}
  - {ours: "recruitment-runs-merced-river | {y:[0-9]+} | ratio-{a}-{e}", theirs: "table-18 | {y} | ratio_{a}_{e}"}
  - {ours: "recruitment-original-means | merced | recruits", theirs: "table-18 | mean | recruitment"}
  - {ours: "recruitment-original-means | merced | spawners", theirs: "table-18 | mean | spawners"}
  - {ours: "recruitment-original-means | merced | ratio-{a}-{e}", theirs: "table-18 | mean | ratio_{a}_{e}"}
  - {ours: "recruitment-harvest-indices | mean | {c}", theirs: "table-19 | mean | {c}"}
  - {ours: "recruitment-harvest-indices | mean | central-valley-index", theirs: "table-19 | mean | cvi"}
  # Numbers in the text.
  - {ours: "recruitment-text | weir-to-carcass | {y}", theirs: "text | weir_to_carcass | ratio_{y}"}
  - {ours: "recruitment-text | mean-nadir | {s}-{u}", theirs: "text | mean_nadir | {s}_{u}"}
  - {ours: "recruitment-text | age-2-gap | {r}", theirs: "text | age2_criterion_gap | {r}"}
  - {ours: "recruitment-text | age-4-and-older | merced", theirs: "text | merced_hatchery | age4_plus_share"}
  - {ours: "recruitment-text | flood-example | a-0", theirs: "text | flood_example | flood_by_shares"}
  - {ours: "recruitment-text | flood-example | a-1", theirs: "text | flood_example | next_by_shares"}
  - {ours: "recruitment-text | flood-example | b-0", theirs: "text | flood_example | flood_by_ratios"}
  - {ours: "recruitment-text | flood-example | b-1", theirs: "text | flood_example | next_by_ratios"}
  - {ours: "recruitment-text-tuolumne-river | screen | failing", theirs: "text | survey_criteria | tuolumne_years_failing"}
  - {ours: "recruitment-text-stanislaus-river | filled-1996 | escapement", theirs: "text | stanislaus_1996 | escapement"}
  - {ours: "recruitment-text-stanislaus-river | filled-1996 | r-squared", theirs: "text | stanislaus_1996 | r_squared"}
  - {ours: "recruitment-text | years-with-scales | {r}", theirs: "text | years_with_scales | {r}"}
  - {ours: "recruitment-text | spawner-weights | {c}", theirs: "text | spawner_weights | {c}"}
  - {ours: "recruitment-text | spawner-weights | age2-{f}-factor", theirs: "text | spawner_weights | age2_{f}_factor"}
  - {ours: "recruitment-text | between-basins | {m}-{c}", theirs: "text | ratio_3_2_between_basins | {m}_{c}"}
  - {ours: "recruitment-known-ratio-tests | tuolumne-river-against-merced-hatchery | {c}", theirs: "text | ratio_3_2_tuolumne_vs_merced | {c}"}
  - {ours: "recruitment-harvest-indices | mean | merced", theirs: "text | mean_harvest | merced"}
  - {ours: "recruitment-harvest-indices | mean | central-valley-index", theirs: "text | mean_harvest | cvi"}
  - {ours: "recruitment-harvest-tests | coleman-against-central-valley-index | p", theirs: "text | harvest_cvi_vs_hatcheries | max_p"}
  - {ours: "recruitment-harvest-tests | feather-against-merced | p", theirs: "text | harvest_sacramento_vs_merced | min_p"}
  - {ours: "recruitment-returns-tuolumne-river | 2004 | age-2", theirs: "text | arm_example | age2_2005"}

differences:
  - ids: ["table-14 | 1984 | arm?", "table-14 | 1988 | arm?"]
    why: The original prints the scale ages in place of the predictions for 1984 and 1988.
  - ids: "table-1[678] | 2005 | recruitment"
    why: >-
      Only ages 2 and 3 of the 2005 cohort had returned. The original adds something for the older ages, about
      0.46 recruits for each age-3 fish, by a rule that it does not give. This book adds nothing and marks the
      cohort as incomplete.
  - ids: ["table-16 | mean | recruitment", "table-16 | mean | spawners"]
    why: The original's means for the Stanislaus leave out 1984 and 1985, although those rows are printed.
  - ids: "text | survey_criteria | *"
    why: The Tuolumne had only five surveys in 1993, which the original does not count as a failure.
  - ids: "text | arm_example | age2_2005"
    why: The original's worked example does not agree with the escapement and age-2 share in its Table 17.
  - ids: "text | spawner_weights | age[45]"
    why: The original drops the second decimal of each fecundity ratio. The recruitment tables here use its weights.
  - ids: "text | harvest_sacramento_vs_merced | *"
    why: >-
      The printed bound does not follow from Table 19, and the cause is unknown. The conclusion is the same:
      neither difference is significant.

not_recomputed:
  - ids: ["table-1[68] | 1984 | age?_share", "table-1[68] | 1984 | spawners", "table-1[68] | 1984 | ratio_*",
          "table-17 | 1981 | spawners", "table-17 | 1981 | ratio_*", "table-14 | 1981 | arm?"]
    why: Need the run at age of the year before each series begins, which is not printed.
  - {ids: "text | nadir_2001 | *", why: Needs the fork length of each fish.}
  - {ids: "text | nonlanded_mortality | *", why: Need the yearly rates of non-landed mortality.}
  - {ids: "text | arm_example | age3_2006", why: Rests on the worked example's own count of age-2 fish.}

not_regenerated:
  Figure 1: a map.

remarks:
  - >-
    The original's recruitment equation has 0.118 as the troll multiplier at age 2, and its Table 5 has 0.22 as
    the 5:4 ratio. Its results follow from 1.118 and 0.022, which this book uses.
  - The Stanislaus escapement of 2004 is 4,068 in the original's Table 1 and 4,015 in its Table 16. Each is kept where it stands.
  - >-
    The age-2 share of 62.4% for the Stanislaus and the Merced in 1984 is the Tuolumne's. The Merced's own sample
    that year was four fish.
  - >-
    The original's Table 6 leaves blank the Tuolumne's 3:2 ratios for broods 1997 and 1999, which its scale ages
    would give. The tests of each river against the hatcheries include them.
  - The fixed shares of the original's Table 5 add to 100.5%.
  - The original's results cite its Table 16 for Table 19, and Tables 17 to 19 for Tables 16 to 18.
