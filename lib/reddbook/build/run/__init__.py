"""Running each job's notebook in a kernel, unless the cache has it."""
