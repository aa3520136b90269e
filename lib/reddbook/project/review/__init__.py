"""The review of a report whose checks have passed: the ledger of its rows, and the cautions on its numbers.

`ledger` accounts for the rows. `files`, `repeats`, `values` and `stocks` screen any kind's tables, and `rules`
has what the kinds' own reviews share. `travel` accepts cautions and carries them from chapter to chapter.
"""
