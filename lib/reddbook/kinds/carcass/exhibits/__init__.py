"""The wording, tables and figures of a carcass chapter.

    sentences, tables, figures                          results across the seasons
    summary_sentences                                   the summary and the study area
    methods_sentences                                   what the methods say of this chapter's data and settings
    appendix_sentences                                  the appendices and the data checks
    reach_sentences, reach_tables, reach_figures        the distribution along the river
    season_sentences, season_tables, season_figures     one season
    cjs_sentences, cjs_tables                           one season's CJS model
    charts                                              chart forms that several figures share
    terminal                                            what `reddbook estimate cjs` prints

A table or figure is None, and a sentence is empty, where the data give nothing to show or say. A sentence
that opens a part supposes that the part has data, since its notebook leaves out one that has none. A sentence
that points to a figure is given that figure, so as to drop the reference when it is None.
"""
