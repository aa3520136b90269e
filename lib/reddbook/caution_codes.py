"""Every caution's code, and the few words that stand for it in a sentence. docs/cautions.md explains each.

Authors name the codes in their params files, so a code is never renamed or given another meaning.
"""

# The files may not say what they seem to.
OF_DATA = {
    "records-left-out": "records left out",
    "records-changed": "records reinterpreted",
    "repeated-records": "repeated records",
    "copied-season": "two seasons alike",
    "missing-records": "records may be missing",
    "file-passed-over": "a file was passed over",
    "unread-column": "a column was not read",
    "unnamed-column": "a column has no heading",
    "nothing-read": "an input gave nothing",
    "read-as-one": "different entries read as one",
    "setting-reach": "a setting may reach too far",
    "stock-assumed": "species or river assumed",
    "names-alike": "one place under two names",
    "columns-disagree": "columns disagree",
    "stray-date": "a doubtful date",
    "no-data-code": "a possible no-data code",
    "blank-counts": "blanks that may be zeros",
    "running-total": "counts that may be running totals",
    "subtotal": "a total among the counts",
    "implausible-value": "an implausible value",
}
# The files are taken as read, and the estimate is still in doubt.
OF_RESULTS = {
    "no-estimate": "no estimate",
    "impossible-result": "an impossible result",
    "weak-limits": "unreliable limits",
    "few-recoveries": "few recoveries",
    "small-sample": "a small sample",
    "unbalanced-sample": "an unbalanced sample",
    "thin-validation": "too few validation scales",
    "poor-fit": "a poor fit",
    "run-end-missed": "part of the run missed",
    "closed-population": "a closed-population estimator",
    "much-imputed": "many fish imputed",
    "outage-not-listed": "outages not allowed for",
    "extrapolation": "an extrapolation",
    "weak-input": "a weak input",
}
TITLES = OF_DATA | OF_RESULTS
