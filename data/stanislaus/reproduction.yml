printed: data/stanislaus/printed.csv

originals:
  weir-missing-counts: Table 1
  weir-trap-checks: Table 2
  weir-detection: Table 3
  weir-passage: Table 4
  weir-timing: Table 5
  weir-november-pulses: Table 6
  weir-survey-estimates: Table 7
  weir-survey-tags: Table 8
  weir-comparison: Table 9
  weir-survey-weeks: Table 10
  weir-length-samples: Table 11
  weir-error-by-hours: Figure 2
  weir-error-by-trap: Figure 3
  weir-cumulative: Figure 5
  weir-schaefer: Figure 16
  weir-weir-and-survey: Figure 19

ids:
  - {ours: "weir-missing-counts | total | observed", theirs: "table-1 | total | observed"}
  - {ours: "weir-missing-counts | total | {gap}-{c}", theirs: "table-1 | total | {gap}_{c}"}
  - {ours: "weir-trap-checks | {r} | {c}", theirs: "table-2 | {r} | {c}"}
  - {ours: "weir-trap-checks | total | counter", theirs: "table-2 | total | vaki"}
  - {ours: "weir-detection | {a}-{b} | {c}", theirs: "table-3 | {a}_{b} | {c}"}
  - {ours: "weir-detection | {a}-{b} | {c}", theirs: "table-3 | {a}_{b} | ci_{c}"}
  - {ours: "weir-passage | {year} | {c}", theirs: "table-4 | {year} | {c}"}
  - {ours: "weir-passage | {year} | {c}", theirs: "table-4 | {year} | ci_{c}"}
  - {ours: "weir-text | missing-counts | {c}", theirs: "table-4 | 2003 | missing_{c}"}
  - {ours: "weir-november-pulses | {year} | share-of-run", theirs: "table-6 | {year} | share_of_run"}
  - {ours: "weir-survey-estimates | {year} | petersen", theirs: "table-7 | {year} | petersen"}
  - {ours: "weir-survey-estimates | {year} | petersen-cv", theirs: "table-7 | {year} | petersen_cv"}
  - {ours: "weir-survey-estimates | {year} | petersen-half-width", theirs: "table-7 | {year} | petersen_half_width"}
  - {ours: "weir-text | two-part | schaefer", theirs: "table-7 | 2005 | schaefer"}
  - {ours: "weir-survey-tags | {year} | recovery-rate", theirs: "table-8 | {year} | recovery_rate"}
  - {ours: "weir-survey-weeks | total | {c}-fish", theirs: "table-8 | 2005 | {c}"}
  - {ours: "weir-comparison | {year} | weir", theirs: "table-9 | {year} | weir_estimate"}
  - {ours: "weir-text | missing-counts | {c}", theirs: "text | missing_counts | {c}"}
  - {ours: "weir-text | missing-counts | {a}-{b}", theirs: "text | missing_counts | {a}_{b}"}
  - {ours: "weir-text | trap-checks | {c}", theirs: "text | trap_periods | {c}"}
  - {ours: "weir-text | trap-checks | {a}-{b}", theirs: "text | trap_periods | {a}_{b}"}
  - {ours: "weir-text | trap-checks | periods", theirs: "text | trap_periods | used"}
  - {ours: "weir-text | trap-checks | max-counter", theirs: "text | trap_periods | max_vaki"}
  - {ours: "weir-text | petersen-cv | {c}", theirs: "text | petersen_cv | {c}"}
  - {ours: "weir-text | two-part | cv", theirs: "text | two_part_petersen_2005 | cv"}
  - {ours: "weir-text | sections | {end}-miles", theirs: "text | section_length | {end}_miles"}
  - {ours: "weir-comparison | {year} | difference", theirs: "text | schaefer_vs_weir_{year} | excess_fish"}
  - {ours: "weir-comparison | {year} | share", theirs: "text | schaefer_vs_weir_{year} | excess_share"}
  - {ours: "weir-comparison | {year} | difference", theirs: "text | schaefer_vs_weir_{year} | shortfall_fish", scale: -1}
  - {ours: "weir-comparison | {year} | share", theirs: "text | schaefer_vs_weir_{year} | shortfall_share", scale: -1}
  - {ours: "weir-text | early-weeks | {c}", theirs: "text | weeks_6_11_2005 | {c}"}
  - {ours: "weir-text | early-weeks | shortfall-fish", theirs: "text | weeks_6_11_2005 | shortfall_fish"}
  - {ours: "weir-text | last-week | cv", theirs: "text | week_12_2005 | cv"}

differences:
  - ids: "table-3 | adjusted_count | se"
    why: The stated formula gives a value that rounds up. Cutting off its decimals, or dropping its first term, gives the printed one.
  - ids: "table-4 | 2003 | ci_*"
    why: >-
      The printed limits for 2003 lie 2.00 standard errors from the estimate. The text says 1.96, and the limits
      for 2004 and 2005 use Student's t with 35 degrees of freedom, 2.03, which this book uses throughout.
  - ids: "table-7 | 1995 | petersen_half_width"
    why: The printed value follows from the GrandTab figure for 1995 in place of the Petersen estimate.
  - ids: "table-8 | 2005 | recovered"
    why: >-
      The weeks of the original's Table 10 add to two fewer. That table stops a week before the survey did,
      so the other two may belong to the last week. The Petersen estimates use the printed season total.
  - ids: "text | missing_counts | ci_*"
    why: Not explained. The printed limits lie 1.95 standard errors from the estimate, not 1.96.

not_recomputed:
  - {ids: "table-1 | 2003-* | *", why: "Need the hourly and daily counts of 2003. Repeated here as printed."}
  - ids: ["table-5 | *", "table-6 | * | weir_count", "text | pulse_counts | *", "text | first_five_weeks_share | *"]
    why: Need the daily weir counts.
  - ids: ["table-6 | * | days_after_*", "text | response_lag | *", "text | covariate_tests | *", "text | november_flow_cfs | *"]
    why: Need the gauge readings, and most of them the weir counts by day or hour.
  - ids: ["table-7 | 1996 | petersen", "table-10 | *", "text | two_part_petersen_2005 | estimate"]
    why: Need the carcasses examined in each week, and recoveries by week of tagging.
  - ids: ["table-1[23] | *", "text | mean_length_correlation | *", "text | age2_cutoff_cm | *"]
    why: Need each fish's length, and some of them its scale age.

not_regenerated:
  Figures 1 and 15: maps.
  Table 5 and Figure 5: they need raw data, the daily weir counts.
  Figures 4, 10, 12, 13 and 14: they need raw data, the releases and the gauge readings of flow, temperature, oxygen and turbidity.
  Figures 6, 7, 8, 9 and 11: they need raw data, the weir counts by day or hour together with flow.
  Figures 17 and 18: they need raw data, the live fish and redds in each section.
  Figures 20 and 21: they need raw data, the daily weir counts and the surveys' weekly results.
  Tables 12 and 13, and Figures 22 to 25: they need raw data, each fish's length and the scale ages.

remarks:
  - >-
    The Petersen estimates for 1990 and 1991 in the original's Table 7 are below the number of carcasses tagged
    in those years, so they cannot be right. Their half-widths are recomputed from them as printed.
  - >-
    The original says that from 1995 each Schaefer estimate lies inside the Petersen interval. It does not in
    1999, 2000, 2003, 2004 or 2005.
  - The last row of the original's Table 6 is labelled 2004; it is for 2005.
  - >-
    The counts of the original's Table 4 include the imputed fish. This book's table shows counted and imputed
    fish apart.
