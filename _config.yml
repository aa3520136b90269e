# Jupyter Book settings shared by every report. The title and authors come from each params file.
copyright: ""
only_build_toc_files: true
execute:
  execute_notebooks: "off" # papermill has already run them
parse:
  myst_enable_extensions: [colon_fence, deflist, dollarmath]
  myst_dmath_double_inline: false
bibtex_bibfiles: [references.bib]
html:
  use_multitoc_numbering: false
sphinx:
  config:
    # Listed in full to leave out the extensions that load scripts from the network.
    extensions:
      - myst_nb
      - jupyter_book
      - sphinx_external_toc
      - sphinx_book_theme
      - sphinxcontrib.bibtex
      - sphinx_comments
      - reddbook.build.book.extension
    language: en
    smartquotes: false # names print as typed
    html_static_path: [_assets]
    templates_path: [_templates]
    html_sidebars: {"**": [navbar-logo.html, search-button-field.html, page-list.html]}
    html_css_files: [web.css]
    html_js_files: [web.js]
    html_math_renderer: mathml
    html_context: {default_mode: auto}
    html_copy_source: false
    html_show_copyright: false
    html_use_index: false
    html_theme_options:
      navbar_persistent: []
      use_download_button: false
      use_fullscreen_button: false
      footer_content_items: []
    numfig_secnum_depth: 0
    numfig_format: {figure: "Figure %s", table: "Table %s"}
    math_eqref_format: "{number}"
    myst_dmath_allow_digits: false # "$5 and $6" is money
    bibtex_default_style: fisheries
    bibtex_reference_style: fisheries
