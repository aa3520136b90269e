"""`reddbook init --from`: a params file drafted from a crew's own files.

tables, joins      each sheet's header and columns, and the header tables that it refers to
clues, matching    which column is which field, by heading and by values
stocks, siblings   the river and species of a table, and what tables laid out alike are to one another
carcass, weir      what only those kinds need; `others` serves the rest, through `general` and their schemas
entries, codes     the readings as entries under `data:`, with what their codes mean
trial              the draft is checked, and what the checks would ask becomes a question
document, project  the params file with its comments, and the new project round it

A guess is made only where there is one ordinary meaning, and is written down with sample values. The rest is asked.
"""
