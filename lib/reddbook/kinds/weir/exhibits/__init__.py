"""What a weir chapter prints.

sentences, tables, figures                         across seasons
season_sentences, season_tables, season_figures    of one season
method_sentences                                   how gaps, ends and samples were dealt with
day_tables                                         a season day by day
charts                                             the calendar axis that the figures share
terminal                                           the answer of `reddbook estimate weir`
"""
