# The notebook here is a user's copy. It runs only inside a project, in test_copied_season.py.
collect_ignore_glob = ["*.ipynb"]
