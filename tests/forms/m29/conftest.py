import pytest

import forms


@pytest.fixture(scope="session")
def _example():
    return forms.example("m29")


@pytest.fixture
def job(_example):
    """The example: three runs of 17 metals and particulate."""
    return _example.copy()
