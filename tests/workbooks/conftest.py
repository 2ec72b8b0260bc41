import pytest

from tests.libreoffice import LibreOffice


@pytest.fixture(scope="session")
def with_functions():
    with LibreOffice(with_functions=True) as office:
        yield office


@pytest.fixture(scope="session")
def without_functions():
    with LibreOffice(with_functions=False) as office:
        yield office
