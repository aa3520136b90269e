printed: data/winter-run/printed.csv

originals:
  cohort-age-composition: Table II-1
  cohort-maturation: Table II-2
  cohort-sensitivity: Table II-3
  cohort-ages-as-read: Table B-1
  cohort-ageing-correction: Table B-2
  cohort-ages-by-run: Figure II-1
  cohort-maturation-by-brood: Figure II-2
  cohort-impact-rates: Figure II-3
  cohort-spawner-reduction: Figure II-4
  cohort-sensitivity-by-year: Figure B-1

ids:
  - {ours: "cohort-age-composition | {r} | {c}", theirs: "table-ii-1 | {r} | {c}"}
  - {ours: "cohort-maturation | {r} | age-{a}-median", theirs: "table-ii-2 | {r} | age-{a}"}
  - {ours: "cohort-maturation | {r} | age-{a}-sd", theirs: "table-ii-2 | {r} | age-{a}-sd"}
  - {ours: "cohort-sensitivity | {r:.*-age-.} | release-{c}", theirs: "table-ii-3 | {r} | release-{c}"}
  - {ours: "cohort-sensitivity | {r:.*-age-.} | size-down-other", theirs: "table-ii-3 | {r} | size-minus-sd"}
  - {ours: "cohort-sensitivity | {r:.*-age-.} | size-up-other", theirs: "table-ii-3 | {r} | size-plus-sd"}
  - {ours: "cohort-sensitivity | spawner-reduction | release-{c}", theirs: "table-ii-3 | srr | release-{c}"}
  - {ours: "cohort-sensitivity | spawner-reduction | size-down", theirs: "table-ii-3 | srr | size-minus-sd"}
  - {ours: "cohort-sensitivity | spawner-reduction | size-up", theirs: "table-ii-3 | srr | size-plus-sd"}
  - {ours: "cohort-ages-as-read | {r} | {c}", theirs: "table-b-1 | {r} | {c}"}
  - {ours: "cohort-ageing-correction | {b} | age-{a}-corrected", theirs: "table-b-2 | brood-{b} | age-{a}-adjusted"}
  - {ours: "cohort-ageing-correction | {b} | age-{a}-as-read", theirs: "table-b-2 | brood-{b} | age-{a}-unadjusted"}
  # The original prints no values for its figures. These ids are those of the author's result files.
  - {ours: "cohort-maturation-by-brood | {b} | {c}-mean", theirs: "figure-ii-2 | brood-{b} | {c}"}
  - {ours: "cohort-impact-rates | {b} | own-age-{a}-mean", theirs: "figure-ii-3 | brood-{b} | cohort-specific-age-{a}"}
  - {ours: "cohort-impact-rates | {b} | pooled-age-{a}-mean", theirs: "figure-ii-3 | brood-{b} | age-aggregated-age-{a}"}
  - {ours: "cohort-spawner-reduction | {y} | {c}-median", theirs: "figure-ii-4 | run-{y} | {c}"}
  - {ours: "cohort-text | releases | tagged-share", theirs: "text | released-percent-tagged | total", scale: 100}
  - {ours: "cohort-text | scales | per-run", theirs: "text | natural-scales-per-year | mean"}
  - {ours: "cohort-text | read-less-corrected | {c}", theirs: "text | maturation-lowered-by-adjustment | {c}"}
  - {ours: "cohort-text | reduction-gap | points", theirs: "text | srr-percent-natural-minus-hatchery | mean"}
  - {ours: "cohort-ocean-catch | {a} | length", theirs: "text | harvest-fork-length-mm-age-{a} | mean"}
  - {ours: "cohort-ocean-catch | {a} | length-sd", theirs: "text | harvest-fork-length-mm-age-{a} | sd"}
  - {ours: "cohort-ocean-catch | {a} | sport-landed", theirs: "text | fishery-percent-age-{a} | recreational", scale: 100}
  - {ours: "cohort-ocean-catch | {a} | commercial-landed", theirs: "text | fishery-percent-age-{a} | commercial", scale: 100}
  - {ours: "cohort-ocean-catch | {a} | not-landed", theirs: "text | non-harvest-percent-age-{a} | mean", scale: 100}

differences:
  - ids: "table-ii-1 | hatchery-combined | *"
    why: The cause is unknown. The printed shares of this row add to 1.01.
  - ids: "table-ii-1 | hatchery-females | age-[34]"
    why: The print probably counts the two age-5 females with age 4. This book leaves them out of the shares.
  - ids: "table-ii-1 | hatchery-males | age-3-sd"
    why: The cause is unknown. The value falls just outside the rounding of the print.
  - ids: "table-ii-2 | hatchery-combined | age-2-sd"
    why: The print appears to cover all 14 broods, where the rest of its column covers 2003–2015.
  - ids: ["table-b-2 | brood-2008 | age-3-*", "table-ii-2 | natural-combined | age-3-sd"]
    why: >-
      The printed age-3 rates of the 2008 brood are about 0.05 above ours and above the author's own stored
      draws, so the table probably comes from another run. The standard deviation in Table II-2 inherits the gap.
  - ids: ["table-ii-3 | impact-age-3 | release-up", "table-ii-3 | impact-age-3 | release-down"]
    why: The sizes of these two entries appear to be exchanged in print.
  - ids: "table-ii-3 | impact-age-4 | size-plus-sd"
    why: >-
      The value lies on the edge of rounding. The author rounds monthly natural mortality to 0.0184; this book
      derives it from the annual rate.

not_recomputed:
  - ids: ["text | srr-percent-hatchery | *", "text | srr-percent-natural | *"]
    why: >-
      These are means over 2005–2018, which takes in runs whose broods are incomplete; this book averages
      2006–2016. The printed means are about two points below those of the author's own result file.
  - ids: ["text | impact-rate-age-* | *", "text | impact-age-3-as-percent-of-age-4 | *"]
    why: These means leave out the closed seasons of 2008 and 2009. This book's means include every brood.
  - ids: ["text | *-tags* | *", "text | natural-scales-per-year | m[ia][nx]", "text | natural-scales-per-year | in-2017"]
    why: These are counts of records in chosen years. The data checks count the records of all years.

remarks:
  - Table II-2 is captioned as means but holds medians over broods. This book prints both.
  - Table B-2 prints both age-3 columns one row late. They are compared here under their true broods.
  - >-
    The size columns of Table II-3 average the broods of 2001–2017, incomplete ones included, although its caption
    says 2002–2015. This book prints both sets and compares the first.
  - The sport fishery's 82% at age 3 is called a share of impacts, but is a share of landings.
  - >-
    The author's male hatchery broods use one draw of the spawning-ground tags a thousand times. This book draws
    them afresh, so its limits in Figure II-2 are wider and some of its means differ.
  - >-
    Figure II-2 plots 0 for natural-origin age 2 of the 2002 brood and 1 for age 3 of the 2015 brood. Those runs have
    no scales, so neither is an estimate; this book shows them as open symbols.
  - Figure II-4 is captioned as means, but the author's file holds medians. This book plots means and compares medians.
  - >-
    Equation 3 advances age every month, and Equation 9 multiplies by mortality where survival is meant. This book
    follows what the author computed.
