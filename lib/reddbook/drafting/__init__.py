"""`reddbook init --from`: a params file drafted from a crew's own files.

tables, joins      each sheet's header and columns, and the header tables that it refers to
clues, matching    which column is which field, by heading and by values
stocks, titles     the river and species of a table
siblings           what tables laid out alike are to one another
carcass, weir      what only those kinds need; `others` serves the rest, through `general` and their schemas
grouping           which readings share an entry under `data:`
entries, codes     each entry's columns, and what their codes mean
draft, trial       the draft is checked, and `file_settings` and `chapter_settings` add what the checks ask for
document, project  the params file with its comments, and the new project round it

A guess is made only where there is one ordinary meaning, and is written down with sample values. The rest is asked.
"""
