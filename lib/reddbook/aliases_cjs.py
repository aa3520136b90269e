ALIASES = {
    "methods.cjs.ascent:curvature": "methods.cjs.ascent:negative_hessian",
    "methods.cjs.ascent:first_guess": "methods.cjs.ascent:positive_definite_inverse",
    "methods.cjs.likelihood:Fit": "methods.cjs.fitting:Fit",
    "methods.cjs.likelihood:fit": "methods.cjs.fitting:fit",
}
