"""What a recruitment chapter prints.

`sentences`, `tables` and `figures` are of one river's series. `basin_sentences` and `basin_tables` are of the
methods and inputs that all the rivers share. `comparison_sentences` and `comparison_tables` are of the paired
tests, and of the Age Ratio Method's trial against scales.
"""
