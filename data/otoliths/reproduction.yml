printed: data/otoliths/printed.csv

originals:
  otolith-samples: Table I-1
  otolith-isoscape: Table I-2
  otolith-example-profiles: Figure I-1
  otolith-life-history-shares: Figure I-2
  otolith-residence-times: Figure I-3
  otolith-entry-size-and-age: Figure I-4
  otolith-growth-effects: Figure I-5
  otolith-increment-widths: Figure I-6
  otolith-growth-models: Table A-1
  otolith-growth-coefficients: Table A-2
  otolith-profiles-*: part of Figure A-1

ids:
  - {ours: "otolith-samples | {r} | {c}", theirs: "table-i-1 | {r} | {c}"}
  - {ours: "otolith-growth-models | {r} | {c}", theirs: "table-a-1 | {r} | {c}"}
  - {ours: "otolith-growth-coefficients | {r} | {c}", theirs: "table-a-2 | {r} | {c}"}
  - {ours: "otolith-tests | {r} | {c:p-below-.+}", theirs: "table-a-2 | {r} | {c}"}
  # Numbers in the text.
  - {ours: "otolith-samples | total | chemistry-{origin}", theirs: "text | sample-size | {origin}"}
  - {ours: "otolith-life-histories-natural | {statistic} | {type}", theirs: "text | natural-share-{type} | {statistic}"}
  - {ours: "otolith-text | non-natal-fish | hatchery", theirs: "text | hatchery-non-natal | count"}
  - {ours: "otolith-life-histories-hatchery | pooled | non-natal", theirs: "text | hatchery-non-natal | share"}
  - {ours: "otolith-life-histories-hatchery | mean | natal-unseen", theirs: "text | hatchery-no-mainstem | mean"}
  - {ours: "otolith-text | release-unseen | {c:min|max}", theirs: "text | hatchery-no-mainstem | {c}"}
  - {ours: "otolith-text | release-unseen | with-increments", theirs: "text | hatchery-no-mainstem | excluded"}
  - {ours: "otolith-residence | hatchery-hatchery | {c}", theirs: "text | hatchery-days | {c}"}
  - {ours: "otolith-residence | {origin:[a-z]+}-{habitat} | {c}", theirs: "text | {habitat}-days-{origin} | {c}"}
  - {ours: "otolith-residence-{year:[0-9]+} | hatchery-mainstem | {c}", theirs: "text | mainstem-days-hatchery-{year} | {c}"}
  - {ours: "otolith-entry-radii | {origin:[a-z]+}-{habitat} | {c}", theirs: "text | {habitat}-radius-{origin} | {c}"}
  - {ours: "otolith-entry-radii | {origin:[a-z]+}-{habitat} | fish", theirs: "text | {habitat}-radius-{origin} | count"}
  - {ours: "otolith-ocean-entry | all-{origin} | {measure}-{c}", theirs: "text | entry-{measure}-{origin} | {c}"}
  - {ours: "otolith-ocean-entry | {year}-{origin} | age-mean", theirs: "text | entry-age-{origin}-{year} | mean"}
  - {ours: "otolith-text | entry-radius-by-year | {c}", theirs: "text | entry-radius-by-year | {c}"}
  - {ours: "otolith-anovas | {r} | {c}", theirs: "text | anova-{r} | {c}"}
  - {ours: "otolith-tests | anova-{r} | {c:p-below-.+}", theirs: "text | anova-{r} | {c}"}
  - {ours: "otolith-tests | origin-hatchery | narrower", theirs: "text | growth | lower-in-hatchery-origin"}
  - {ours: "otolith-tests | year-2019 | wider", theirs: "text | growth | higher-in-2019"}

differences:
  - ids: "table-i-1 | * | increments-*"
    why: >-
      The totals for each year agree, but six fish that the public file has as hatchery-origin are counted as
      natural. The author reassigned some unclipped fish on the evidence of their chemistry; these counts seem
      to date from before that, and the chemistry counts from after.
  - ids: ["text | natural-share-american | sd", "text | american-radius-natural | mean", "text | anova-radius-year | p"]
    why: >-
      The author's script for the voltage breaks is not public. The rule inferred here changes the habitats of
      two fish, WR08-52 and WR15-80272. With the author's stored breaks, these numbers agree.
  - ids: ["text | entry-radius-natural | *", "text | entry-radius-hatchery | *", "text | entry-age-natural* | mean",
          "text | entry-age-hatchery-2018 | mean"]
    why: >-
      The printed values follow from an ocean threshold of 0.70785, not the stated 0.7082 (for the last digit of
      the standard deviation of radius, with the author's stored breaks). The yearly means in the same passage
      need 0.7082, so the text seems to mix two runs of the analysis. This book uses 0.7082 throughout.
  - ids: ["text | entry-age-hatchery* | *", "text | anova-* | f"]
    why: >-
      Probably from the same run with a lower ocean threshold, but 0.70785 does not give them exactly.
      Each test has the same outcome as in print.
  - ids: "text | entry-radius-by-year | range"
    why: A slip. The two printed means, 652 and 612, differ by 40.
  - ids: "text | growth | higher-in-2019"
    why: >-
      A slip. The text has growth higher in the adults of 2019, but the coefficient for 2019 is negative, in the
      original's Table A-2 as it is here.
  - ids: "table-a-2 | intercept | *"
    why: The printed intercept and its standard error are those for a baseline of 2019; the caption says 2018.
  - ids: "table-a-2 | habitat-hatchery | se"
    why: A slip. It repeats the standard error of origin; the printed coefficient and p imply about 0.0345.
  - ids: ["table-a-[12] | * | *", "text | american-days-natural | *"]
    why: >-
      The printed fits seem to have used slightly different habitat labels, chiefly for the American River, which
      could not be recovered. The three models without habitat have the printed AIC, and the five rank as printed.
      One conclusion changes: the Delta effect is significant at the 5% level here, and is not in print.
  - ids: "text | hatchery-no-mainstem | excluded"
    why: The cause was not found. The residence times of the remaining hatchery fish agree with the print.
  - ids: "text | natural-share-lassen | sd"
    why: The cause was not found. The print may repeat the standard deviation for the American River.

not_regenerated:
  The last column of Table I-1: it names the earlier papers in which each year's otoliths appeared.

remarks:
  - >-
    The public increment file has the cosine of the transect angle applied twice. This book undoes one of them
    (the setting increment_radii), which restores the printed residence times and three of the printed AICs.
  - >-
    The original describes residence as a count of increments. Its numbers are spans, from the first increment in a
    habitat to the last, so main-stem residence includes visits to tributaries. This book follows the numbers.
  - >-
    The original describes the voltage break as two lines through the profile. Its stored breaks follow from
    regressing each voltage on the one before, as this book does.
  - >-
    The original's shares of natural-origin fish are means of the yearly shares, not shares of all fish, and its
    non-natal share includes the Delta or Feather River as well as the tributaries.
  - >-
    Figure I-1 draws its examples at random, so the fish here are not those of the original. Figure I-4 is drawn
    by year, and Figure A-1 as one figure for each year.
