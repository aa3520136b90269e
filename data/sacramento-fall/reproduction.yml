printed: data/sacramento-fall/printed.csv

originals:
  simulation-vital-rates: Table III-1
  simulation-errors: Figure III-5
  simulation-outcome-ranges: Figure III-6
  simulation-wrong-calls: Figure III-7
  simulation-information-ranges: Figure III-8

ids:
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
  - ids: "table-iii-1 | hatchery-mat4 | *"
    why: The series reaches 1, where a beta distribution has no likelihood, and the original does not say how it was fitted.
  - ids: "text | forecast-error-mat2 | *"
    why: >-
      The original does not say which forecasts these errors belong to, and the official preseason forecasts
      are not in the public files.
  - ids: "text | sim-varmat | evsi-mean"
    why: A few runaway forecasts decide this mean, so the book gives the median instead.

remarks:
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
