ALIASES = {
    "kinds.forecast.outlook_exhibits": "kinds.forecast.exhibits.tables",
    "kinds.forecast.outlook_exhibits:control_rule": "kinds.forecast.exhibits.figures:control_rule",
    "kinds.forecast.outlook_exhibits:history": "kinds.forecast.exhibits.figures:history",
    "kinds.forecast.outlook_exhibits:siblings": "kinds.forecast.exhibits.figures:siblings",
    "kinds.forecast.returns:Returns.rules": "kinds.forecast.exhibits.tables:years_by_rule",
    "kinds.forecast.study_figures": "kinds.forecast.exhibits.study_figures",
    "kinds.forecast.study_tables": "kinds.forecast.exhibits.study_tables",
    "methods.operating_model:Stock": "methods.simulators.operating_model:SimulatedStock",
}
