"""Reasons to doubt a forecast, though its returns are taken as read."""

from collections.abc import Iterator

from reddbook.cautions import Caution
from reddbook.kinds.forecast.outlook import Outlook


def _of_regressions(outlook: Outlook) -> Iterator[Caution]:
    latest = outlook.returns.at_age.loc[outlook.year - 1]
    for age, fit in outlook.reported.fits.items():
        low, high = fit.pairs["younger"].min(), fit.pairs["younger"].max()
        if not low <= latest[age] <= high:
            message = (
                f"The age-{age} return of {outlook.year - 1} lies outside the range to which its regression "
                "was fitted, so the forecast is an extrapolation."
            )
            detail = f"it is {latest[age]:,.0f}, and the range is {low:,.0f} to {high:,.0f}"
            yield Caution("extrapolation", message, "Check that return, and go by the limits.", detail)
        if fit.slope < 0:
            message = f"More age-{age} fish have gone with fewer adults a year later, so that regression is not to be trusted."
            yield Caution("poor-fit", message, "Check that the years are years of return, not broods.")


def _of_inputs(outlook: Outlook) -> Iterator[Caution]:
    returns, settings = outlook.returns, outlook.settings
    last_adults = returns.adults.last_valid_index()
    if last_adults >= outlook.year:
        message = (
            f"The adults of {last_adults} are already known, but no age-{settings.jack_age} return is given "
            f"after {outlook.year - 1}."
        )
        yield Caution("weak-input", message, "Add the later ones to forecast the coming season.")
    if settings.rule and returns.basis == "returns":
        message = (
            "No abundance index or exploitation rates were supplied, so the control rule is applied to a "
            "forecast of the fish that return. The rule is meant for abundance before fishing; if the returns "
            "were counted after fishing, the rate given here is too low."
        )
        yield Caution("weak-input", message, "Add 'abundance' or 'exploitation_rates' under 'data:'.")


def of_forecast(outlook: Outlook) -> list[Caution]:
    if not outlook.has_forecast:
        why = outlook.why_not[outlook.settings.model]
        return [
            Caution(
                "no-estimate", f"There is no forecast for {outlook.year}: {why}.", f"It needs {why.needs}."
            )
        ]
    return [*_of_regressions(outlook), *_of_inputs(outlook)]
