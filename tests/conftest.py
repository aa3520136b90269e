import os
import tempfile

import pytest
from hypothesis import settings

settings.register_profile("quick", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("quick")

# Data that the developer has fetched must not change what a test sees.
_cache = tempfile.TemporaryDirectory(prefix="reddbook-tests-")
os.environ["REDDBOOK_CACHE"] = _cache.name

pytest.register_assert_rewrite("released.promises")
