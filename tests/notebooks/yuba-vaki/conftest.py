# The notebook needs outside data, so it runs only inside the build in tests/kinds/weir/test_field_files.py.
collect_ignore_glob = ["*.ipynb"]
