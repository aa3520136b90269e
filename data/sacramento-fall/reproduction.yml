printed: data/sacramento-fall/printed.csv

originals:
  cohort-index: Table III-2
  cohort-production: Figure III-1
  cohort-impact-rates: Figure III-2
  cohort-maturation-by-brood: Figure III-3
  cohort-spawner-reduction: Figure III-4
  cohort-places-age-2: Figure C-1
  cohort-places-age-3: Figure C-2
  simulation-vital-rates: Table III-1
  simulation-errors: Figure III-5
  simulation-outcome-ranges: Figure III-6
  simulation-wrong-calls: Figure III-7
  simulation-information-ranges: Figure III-8

ids:
  - {ours: "cohort-index | {y} | ocean-abundance", theirs: "table-iii-2 | {y} | sept1-abundance"}
  - {ours: "cohort-index | {y} | potential-escapement", theirs: "table-iii-2 | {y} | potential-escapement"}
  - {ours: "cohort-index | {y} | ocean-{c:harvest|impact}", theirs: "table-iii-2 | {y} | {c}"}
  - {ours: "cohort-index | {y} | index", theirs: "table-iii-2 | {y} | sacramento-index"}
  - {ours: "cohort-index | {y} | index-harvest", theirs: "table-iii-2 | {y} | pfmc-ocean-harvest"}
  # These ids are those of the author's result files, which the original does not print.
  - {ours: "cohort-index | {y} | ocean-abundance", theirs: "table-iii-2-files | {y} | sept1-abundance"}
  - {ours: "cohort-index | {y} | potential-escapement", theirs: "table-iii-2-files | {y} | potential-escapement"}
  - {ours: "cohort-index | {y} | ocean-impact", theirs: "table-iii-2-files | {y} | impact"}
  - {ours: "cohort-production | {b} | {c}-mean", theirs: "figure-iii-1 | {b} | {c}"}
  - {ours: "cohort-maturation-by-brood | {b} | {o}-combined-age-{a}-mean", theirs: "figure-iii-3 | {b} | {o}-age{a}"}
  - {ours: "cohort-spawner-reduction | {y} | both-combined-mean", theirs: "figure-iii-4 | {y} | srr"}
  - {ours: "cohort-places-age-2 | {b} | hatchery-coleman-mean", theirs: "figure-c-1 | {b} | cnfh"}
  - {ours: "cohort-places-age-2 | {b} | hatchery-feather-river-mean", theirs: "figure-c-1 | {b} | frh"}
  - {ours: "cohort-places-age-2 | {b} | hatchery-nimbus-mean", theirs: "figure-c-1 | {b} | nfh"}
  - {ours: "cohort-places-age-2 | {b} | natural-sacramento-mean", theirs: "figure-c-1 | {b} | sac"}
  - {ours: "cohort-places-age-2 | {b} | natural-{p}-mean", theirs: "figure-c-1 | {b} | {p}"}
  - {ours: "cohort-places-age-3 | {b} | hatchery-coleman-mean", theirs: "figure-c-2 | {b} | cnfh"}
  - {ours: "cohort-places-age-3 | {b} | hatchery-feather-river-mean", theirs: "figure-c-2 | {b} | frh"}
  - {ours: "cohort-places-age-3 | {b} | hatchery-nimbus-mean", theirs: "figure-c-2 | {b} | nfh"}
  - {ours: "cohort-places-age-3 | {b} | natural-sacramento-mean", theirs: "figure-c-2 | {b} | sac"}
  - {ours: "cohort-places-age-3 | {b} | natural-{p}-mean", theirs: "figure-c-2 | {b} | {p}"}
  - {ours: "cohort-text | released | {c}", theirs: "text | releases-all | {c}"}
  - {ours: "cohort-text | below-zero | share", theirs: "text | negative-natural-escapement | percent", scale: 100}
  - {ours: "cohort-text | survival | {c}", theirs: "text | hatchery-survival | {c}"}
  - {ours: "cohort-text | productivity | {c}", theirs: "text | natural-productivity | {c}"}
  - {ours: "cohort-text | survival-productivity | {c}", theirs: "text | survival-productivity | {c}"}
  - {ours: "cohort-text | {o}-maturation-age-{a} | {c}", theirs: "text | {o}-mat{a} | {c}"}
  - {ours: "cohort-text | compared-hatchery-age-{a} | {c}", theirs: "text | hatchery-mat{a} | {c}-2008-2016"}
  - {ours: "cohort-trends | {o}-age-{a} | weighted-{c}", theirs: "text | {o}-mat{a}-trend | {c}"}
  - {ours: "simulation-scenarios | {s} | potential", theirs: "text | sim-{s} | mean-potential"}
  - {ours: "simulation-information | {s} | {c}", theirs: "text | sim-{s} | {c}"}
  - {ours: "simulation-accuracy | {s} | rmsle-sign", theirs: "text | sim-{s} | rmsle-sign"}
  # Table III-1 again, fitted from the cohort chapter by notebooks/sacramento-fall/fitted-rates.ipynb.
  - {ours: "cohort-fitted-rates | release/hatchery/1 | mean", theirs: "table-iii-1 | release | value"}
  - {ours: "cohort-fitted-rates | first-year-survival/hatchery/1 | {c}", theirs: "table-iii-1 | hatchery-survival | {c}"}
  - {ours: "cohort-fitted-rates | productivity/natural/1 | shape1", theirs: "table-iii-1 | natural-productivity | shape"}
  - {ours: "cohort-fitted-rates | productivity/natural/1 | shape2", theirs: "table-iii-1 | natural-productivity | rate"}
  - {ours: "cohort-fitted-rates | maturation/{origin}/{a} | {c}", theirs: "table-iii-1 | {origin}-mat{a} | {c}"}
  - {ours: "cohort-fitted-rates | maturation/natural/4 | mean", theirs: "table-iii-1 | natural-mat4 | value"}
  - {ours: "cohort-fitted-rates | past-impact-rate/both/{a} | mean", theirs: "table-iii-1 | impact-age{a} | value"}
  - {ours: "cohort-fitted-rates | impact-fraction/both/2 | mean", theirs: "table-iii-1 | impact-fraction-age2 | value"}

differences:
  - ids: "text | *-trend | *"
    why: >-
      These are the weighted tests that the original describes. Its printed values are exactly those of unweighted
      tests, on another run of the reconstruction. The table of trends gives both.
  - ids: "text | releases-all | *"
    why: Working from the recoveries, this book counts only release groups with tags. The print includes some without.
  - ids: "text | negative-natural-escapement | *"
    why: The cause is unknown, but the print probably comes from another run than the public files.
  - ids: ["table-iii-2 | *", "text | hatchery-* | *", "text | natural-* | *", "text | survival-productivity | *"]
    why: >-
      The public files come from a different run than the print, and the author's own result files differ from the
      print in the same way. Where the reconstruction starts from expanded tables, its ocean impacts are approximate too.
  - ids: "text | sim-varmat | evsi-lower"
    why: >-
      In VarMat the age-4 regression sometimes runs away, and the lower tail changes greatly with the random
      seed. The original does not say how it treated age classes that were nearly empty.
  - ids: "text | sim-* | rmsle-sign"
    why: >-
      The original says in words which model had the larger error (1 is the aggregate model, −1 the
      age-specific). The two are close, and their order turns on how natural parents are counted.
  - ids: "text | sim-*"
    why: >-
      The simulation code is not public, and the text leaves the number of natural parents open. We let the
      natural-origin spawners produce the next brood, which gives a larger and more variable population than
      the print. No setting was tuned to close the gap.
  - ids: "table-iii-1 | *"
    why: >-
      Fitted here by maximum likelihood to cohorts rebuilt from the public files, which come from a different
      run than the print. The original does not state its method of fitting.

not_recomputed:
  - ids: ["text | impact-age* | *", "table-iii-1 | impact-* | *"]
    why: >-
      Our approximate ocean impacts were solved from the author's impact rates, so agreement with those rates
      would show nothing.
  - ids: "table-iii-2 | * | harvest"
    why: Need the tag recoveries; the expanded tables do not separate landed fish from other impacts.
  - ids: "text | si-* | *"
    why: >-
      These summarize the printed Table III-2, with which several of them disagree. The book gives the same
      comparisons for its own table, as ratios.
  - ids: ["text | releases-cnfh | *", "text | releases-frh | *", "text | releases-nfh | *", "text | mat3-range | *"]
    why: The book gives releases for the hatcheries together, and shows the range of rates by place only in figures.
  - ids: "table-iii-1 | hatchery-mat4 | *"
    why: The author's series reaches 1, where a beta distribution has no likelihood, and the original does not say how it was fitted.
  - ids: "text | forecast-error-mat2 | *"
    why: >-
      The original does not say which forecasts these errors belong to, and the official preseason forecasts
      are not in the public files.
  - ids: "text | sim-varmat | evsi-mean"
    why: A few runaway forecasts decide this mean, so the book gives the median instead.

remarks:
  - >-
    The author's tables put 129,250 hatchery-origin fish in Coleman hatchery in 2011, when its own count was 42,092 fish.
    This book uses them as they are, so the Coleman broods of 2008 and 2009 may be much too large.
  - >-
    The two columns of Table III-2 from the Sacramento Index are read
    from the author's file, so their agreement shows only that the file matches the print.
  - >-
    In the public files, the natural-origin spawners of the American River still include its hatchery fish. This book
    keeps that by name, and shows what it changes. Whether the print has the same slip is unknown.
  - >-
    Apart from Battle Creek, the author's files of maturation by tributary do not follow from the author's own
    spawner estimates. Figures C-1 and C-2 here follow from the scales and counts, and differ from those files.
  - >-
    The text puts the Sacramento Index 20% above potential escapement and 32% below ocean abundance. The printed
    Table III-2 gives 15% and 36%.
  - >-
    Size at age is described as specific to each cohort, but the author's files pool the cohorts, as this book does
    when it has the recoveries. Figure III-2 is by brood here, and by harvest year in the original.
  - >-
    The beta distribution of hatchery survival in Table III-1 has a mean of 0.0265 and a standard deviation of
    0.0166, though the text says that it takes those of the series, printed as 0.024 and 0.02. The simulation
    here uses the table.
  - >-
    Model 2 is printed as a sum of logarithms and described as a sum of fish. We follow the description.
  - >-
    The printed equations of the operating model advance age every month. We advance it every year, and apply
    each year's natural mortality before its fishing, which leaves the same survivors.
  - >-
    Table III-1 defines productivity per spawner on the spawning grounds, of either origin, but gives no share
    of hatchery fish that spawn there. Our main reading counts none of them; others count half and all.
