"""The statistics: arrays and frames in, frozen results out. No files, no plots, no Jupyter."""
