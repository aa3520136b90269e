"""The fish that passed on days that were not counted, from the season's own counts and from other seasons.

seasons     which other seasons can serve, with their own gaps completed
run_curve   the usual shape of the run, shifted and stretched into candidates
ends        whether a record starts or stops while fish are passing
root_model  gaps inside the record
nb_curve    days before the first count and after the last
chain       the tridiagonal algebra that both models share
filling     the function that joins them

Every array is on one axis of consecutive days. Other seasons are rows, with NaN where they were not counted.
"""

from reddbook.methods.gap_filling.ends import open_ends
from reddbook.methods.gap_filling.filling import FilledDays, fill_days
from reddbook.methods.gap_filling.seasons import usual_share

__all__ = ["FilledDays", "fill_days", "open_ends", "usual_share"]
