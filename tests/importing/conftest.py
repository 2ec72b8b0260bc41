import pytest

from xl_fatigue.importing.filling import imported


@pytest.fixture
def fill(tmp_path):
    def fill(text, *options, template="dfr_single", example=False):
        (tmp_path / "data.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
        return imported(template, [tmp_path / "data.csv"], options, example=example)

    return fill
