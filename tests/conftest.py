import os

import pytest
from hypothesis import settings

import tablier
from tests.studies import small_bridge

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


def pytest_configure():
    # The processes of xdist start after this, and already take a core each.
    os.environ.setdefault("OMP_NUM_THREADS", "1")


@pytest.fixture(scope="session")
def bridge():
    return tablier.run(small_bridge())
