ALIASES = {
    "kinds.weir.date_charts": "kinds.weir.exhibits.charts",
    "kinds.weir.figures": "kinds.weir.exhibits.figures",
    "kinds.weir.season_figures": "kinds.weir.exhibits.season_figures",
    "kinds.weir.season_tables": "kinds.weir.exhibits.season_tables",
    "kinds.weir.tables": "kinds.weir.exhibits.tables",
    "kinds.weir.checks:outage_notes": "kinds.weir.outage_notes:outage_notes",
    "kinds.weir.checks:second_looks": "kinds.weir.exhibits.season_sentences:rules_applied",
    "kinds.weir.conditions:step_name": "kinds.weir.exhibits.season_sentences:step_name",
    "kinds.weir.midseason:describe": "kinds.weir.exhibits.terminal:describe",
    "kinds.weir.passage:Passage.doubts": "kinds.weir.exhibits.season_sentences:doubts",
}
