# The notebook here is a user's copy. It runs only inside a project, in test_projects.py.
collect_ignore_glob = ["*.ipynb"]
