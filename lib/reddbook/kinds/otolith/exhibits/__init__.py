"""What an otolith chapter prints.

sentences           the summary, the results, each year's page and the data checks
methods_sentences   the parts of the methods that follow the settings
growth_sentences    the results of the growth model, and its appendix
tables              every table
figures             shares, residence, ocean entry and growth
profile_figures     many strontium isotope profiles at once
charts              the colors, panel titles and box plots that the figures share
"""
