printed: data/klamath/printed.csv

originals:
  carcass-reaches: Table 1
  carcass-spawning-conditions: Table 2
  carcass-captures-by-week: Table 3
  carcass-lengths: Table 4
  carcass-escapement: Table 5
  carcass-ages: Table 6
  carcass-hatchery: Table 7
  carcass-eggs: Table 8
  carcass-sex-ratio: Figure 4
  carcass-age-composition: Figure 8
  carcass-redds-against-females: Figure 10
  carcass-captures-2*: part of Appendix A
  carcass-length-samples: the sample sizes in Appendix B
  carcass-redds: Appendix D
  carcass-weekly-petersen-*: part of Appendix E
  carcass-schaefer-*: part of Appendix F
  carcass-basin-shares: Appendix G

ids:
  - {ours: "carcass-reaches | {r} | {c}", theirs: "table-1 | {r} | {c}"}
  - {ours: "carcass-captures-by-week | total | {year}", theirs: "table-3 | {year} | total"}
  - {ours: "carcass-escapement | {r} | {c}", theirs: "table-5 | {r} | {c}"}
  - {ours: "carcass-ages | {r} | {c}", theirs: "table-6 | {r} | {c}"}
  - {ours: "carcass-hatchery | {r} | {c}", theirs: "table-7 | {r} | {c}"}
  - {ours: "carcass-hatchery | {r} | ad-clipped-count", theirs: "table-7 | {r} | ad-clipped"}
  - {ours: "carcass-eggs | {r} | {c}", theirs: "table-8 | {r} | {c}"}
  - {ours: "carcass-captures-{year} | total | {c}", theirs: "appendix-a | {year}/total | {c}"}
  - {ours: "carcass-length-samples | {r} | {c}", theirs: "appendix-b | {r} | {c}"}
  - {ours: "carcass-redds | {r} | {c}", theirs: "appendix-d | {r} | {c}"}
  - {ours: "carcass-weekly-petersen-{year} | {r} | {c}", theirs: "appendix-e | {year}/{r} | {c}"}
  - {ours: "carcass-schaefer-observations-{year} | week-{j} | {c}", theirs: "appendix-f | {year}/week-{j} | {c}"}
  - {ours: "carcass-schaefer-observations-{year} | {r} | tag-week-{i}", theirs: "appendix-f | {year}/tag-week-{i} | {r}"}
  - {ours: "carcass-schaefer-observations-{year} | recovered | {c}", theirs: "appendix-f | {year}/total | {c}"}
  - {ours: "carcass-schaefer-observations-{year} | tagged | recovered", theirs: "appendix-f | {year}/total | tagged"}
  - {ours: "carcass-schaefer-estimates-{year} | week-{j} | tag-week-{i}", theirs: "appendix-f | {year}/week-{j} | estimate-tag-week-{i}"}
  - {ours: "carcass-schaefer-estimates-{year} | {r} | estimate", theirs: "appendix-f | {year}/{r} | estimate"}
  - {ours: "carcass-schaefer-estimates-{year} | total | tag-week-{i}", theirs: "appendix-f | {year}/tag-week-{i} | estimate"}
  - {ours: "carcass-text-{year} | schaefer | recovery-rate", theirs: "appendix-f | {year}/total | recovery-rate"}
  # Ranges in the text. The original's range for Schaefer over Petersen covers only the years when it was above.
  - {ours: "carcass-text | {r} | {c}", theirs: "text | {r} | {c}"}
  - {ours: "carcass-text | escapement | {c}", theirs: "text | petersen-estimate | {c}"}
  - {ours: "carcass-text | redd-regression | {c}", theirs: "text | figure-10-regression | {c}"}
  - {ours: "carcass-text | weekly-petersen | {c}", theirs: "text | stratified-estimate | {c}"}
  - {ours: "carcass-text | weekly-recovery-rate | {c}", theirs: "text | stratified-recovery-rate | {c}"}
  - {ours: "carcass-text | weekly-over-pooled | {c}", theirs: "text | stratified-over-petersen | {c}"}
  - {ours: "carcass-text | weekly-over-schaefer | {c}", theirs: "text | stratified-over-schaefer | {c}"}
  - {ours: "carcass-text | schaefer | {c}", theirs: "text | schaefer-estimate | {c}"}
  - {ours: "carcass-text | schaefer-over-pooled | max", theirs: "text | schaefer-over-petersen | max"}
  - {ours: "carcass-text | seasons-with-jacks-under-10-percent | count", theirs: "text | years-with-jacks-under-10-percent | count"}
  - {ours: "carcass-text | peak-week | {year}", theirs: "text | peak-calendar-week | {year}"}
  - {ours: "carcass-sex-ratio | {year} | ratio", theirs: "text | female-male-ratio | {year}"}
  - {ours: "carcass-hatchery | {year} | hatchery-proportion", theirs: "text | hatchery-proportion | {year}"}
  - {ours: "carcass-eggs | {year} | {c}", theirs: "text | {c} | {year}"}

differences:
  - ids: ["table-5 | 200[2-5] | lower", "table-5 | 200[2-5] | upper"]
    why: >-
      The printed limits for 2002–2005 are a little wider than the stated formula gives. They may include a
      variance for the Reach 1 add-on that the original does not report.
  - ids: "table-[567] | 2008 | *"
    why: >-
      Table 5 uses 553 recoveries for 2008, while Appendix F and the tags of unknown week add to 552. The
      original does not show which is right; this book uses the weekly counts.
  - ids: ["appendix-e | 2008/* | *", "text | stratified-over-schaefer | max"]
    why: >-
      For weeks 2 and 3 of 2008, Appendix E has 11 and 40 recoveries and Appendix F has 12 and 41. This book
      uses Appendix F throughout.
  - ids: ["appendix-e | 2009/* | *er", "appendix-e | 2010/* | *er"]
    why: >-
      The printed limits for week 8 of 2009 and 2010 follow from the number tagged in week 6, not week 7.
      The season's limits inherit the slip.
  - ids: "appendix-d | 2002 | spawned-females"
    why: Not explained. The figure exceeds the sum of Table 8's two columns by more than rounding allows.
  - ids: "text | female-proportion | min"
    why: >-
      Not explained. The counts behind the original's Figure 4 were not printed; both Appendix B, used here,
      and Table 4 give the lower share.
  - ids: "text | petersen-estimate | min"
    why: The text gives the upper confidence limit for 2010 in place of the estimate.
  - ids: "text | years-with-jacks-under-10-percent | count"
    why: The abstract counts six such years, but in the original's Table 6 only 2006 and 2008 reach 10%.

not_recomputed:
  - {ids: "table-4 | *", why: "Need the fork length of each carcass. Repeated here as printed."}
  - {ids: ["table-6 | * | age-?-proportion", "text | scale-samples | *"], why: "Need the scale readings."}
  - {ids: "table-7 | * | hatchery-clip-proportion", why: "Need the hatchery's tag recoveries and production factors."}
  - {ids: "table-7 | * | ad-clipped", why: "Need the clipped carcasses found on each bank."}
  - ids: ["table-8 | * | *-spawned", "text | pre-spawn-mortality | *", "text | *-spawned-proportion | *"]
    why: Need the sex and spawning condition of each carcass.
  - {ids: "appendix-g | *", why: "Need the basin's totals. Repeated here as printed."}
  - ids: ["text | reach-1-* | *", "text | peak-density-reach | *", "text | females-per-redd-by-reach | *", "text | figure-11-* | *"]
    why: Need carcass and redd counts by reach.
  - {ids: "text | figure-7-regression | *", why: "Need the mean discharge of each season."}
  - ids: ["text | figure-9-regression | *", "text | hatchery-return-* | *"]
    why: Need the hatchery-origin share of each year's return to the hatchery.

not_regenerated:
  Figures 1 and 2: maps.
  Figures 3 and 11: they need carcass and redd counts by reach.
  Figures 5 and 6, and Appendix C: they need the spawning condition of each female.
  Figure 7: it needs the mean discharge of each season.
  Figure 9: it needs the hatchery-origin share of each year's return to the hatchery.
  Appendix A before 2009: its counts were not available to transcribe.
  The graphs of Appendix B: they need the fork length of each carcass.

remarks:
  - >-
    For calendar weeks 43 to 46 of 2001, the original's Table 3 has 355, 600, 692 and 868 carcasses and its
    Appendices E and F have 354, 601, 693 and 867. The totals agree. This book uses the appendices' counts.
  - The survey missed in 2004 is called calendar week 41 in one place and week 42 in another.
  - In the original's Table 6, the jacks and adults of 2010 add to 2,574, against an escapement of 2,572.
  - The original's list of years with more than 1% age-5 fish leaves out 2004.
