"""The sentences, tables and figures of a chapter of ages.

    sentences, tables, figures    all the seasons side by side (the notebook ages/results)
    method_sentences              how they were estimated and checked (the same notebook)
    collection_*                  one season (ages/collection)
    length_*                      age 2 from one run's lengths (ages/lengths)

A sentence is empty, and a table or figure is None, where the data give it nothing to say.
"""
