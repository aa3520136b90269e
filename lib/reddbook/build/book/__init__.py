"""The pages as a Jupyter Book, and its HTML."""
