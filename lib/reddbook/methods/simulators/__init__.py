"""Simulated fish, whose true numbers are known: for starter projects, tests and benchmarks."""
