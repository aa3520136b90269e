"""From a params file to a published book. `batch` takes the reports of one command, and `pipeline` leads
each through these stages:

    plan/      Read and check the params, data and authors' pages, and list the notebooks to run.
    run/       Run each notebook under papermill, in kernels that stay warm, unless the cache has it.
    book/      Cut the executed notebooks into parts, arrange those as pages, and have Jupyter Book write HTML.
    printing/  Turn that HTML into PDF, with Typst, and into Word, with pandoc.
    output/    Write the tables, values and provenance, and put the folder in place. `diff` compares two.

`request` is what the command asked for, and `digests` tells whether anything has changed since the last
build. `fetch` downloads outside data before a build.
"""
