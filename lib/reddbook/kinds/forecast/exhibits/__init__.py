"""What the forecast notebooks put on the page.

sentences, tables, figures                      next season's forecast
study_sentences, study_tables, study_figures    the simulation study
"""
