"""What a cohort chapter puts on the page.

    labels               the names of quantities, groups of fish and months, for all of the rest
    method_sentences     the methods, as the settings shape them
    sentences            the summary and the results
    appendix_sentences   the appendices
    tables, figures      the results and the appendices; charts has the panels that the figures share
    departure_tables     the slips and overrides, and what each changes
    data_sentences, data_tables   the data checks

A sentence is empty, and a table or figure None, where the stock has nothing to put in it.
"""
