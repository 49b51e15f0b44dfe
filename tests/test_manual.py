"""The studies and scripts printed in the manual run as they stand."""

import re
import shutil
import tomllib

import pytest

import tablier
from tests.studies import EXAMPLES, ROOT

PAGES = {
    page.name: page.read_text(encoding="utf-8")
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}


def blocks(language, text):
    return re.findall(f"```{language}\n(.*?)```", text, flags=re.DOTALL)


@pytest.mark.parametrize("page", [name for name, text in PAGES.items() if blocks("toml", text)])
def test_the_pieces_of_toml_on_a_page_make_one_study(page):
    results = tablier.run(tomllib.loads("\n".join(blocks("toml", PAGES[page]))))
    assert results.checks and results.passed


@pytest.mark.parametrize(
    "script", blocks("python", "".join(PAGES.values())), ids=lambda script: script.splitlines()[0]
)
def test_script(script, tmp_path, monkeypatch, capsys):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    exec(script, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*# (.*)", script)
