ALIASES = {
    "kinds.otolith.figures": "kinds.otolith.exhibits.figures",
    "kinds.otolith.figures:habitat_colors": "kinds.otolith.exhibits.charts:habitat_colors",
    "kinds.otolith.figures:lettered": "kinds.otolith.exhibits.charts:lettered",
    "kinds.otolith.profile_figures": "kinds.otolith.exhibits.profile_figures",
    "kinds.otolith.tables": "kinds.otolith.exhibits.tables",
}
