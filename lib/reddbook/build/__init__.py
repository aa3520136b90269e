"""params -> jobs -> cache -> papermill -> Jupyter Book -> PDF, Word and workbook."""
