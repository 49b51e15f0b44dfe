import pytest

import tablier
from tests.studies import EXAMPLES


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "passed"), [("box-shell", None), ("prestressed-slab", True), ("ten-girders", True)]
)
def test_the_example_gives_a_whole_note(name, passed, tmp_path):
    results = tablier.run(EXAMPLES / f"{name}.toml")
    results.write(tmp_path, lang="fr")
    note = (tmp_path / "note.html").read_text(encoding="utf-8")
    assert results.passed is passed
    assert note.count("<img") == len(list((tmp_path / "pictures").iterdir())) > 5
