"""The built HTML pages as PDF and Word."""
