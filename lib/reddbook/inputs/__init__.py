"""Users' files in, typed frames out: params, one tolerant table reader, and agency formats."""
