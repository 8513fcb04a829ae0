"""Each `pycon` block of the manual prints what it shows, with the files that its page makes."""

import doctest
import re
import shutil
import subprocess

import pytest
from conftest import DOCS, EXAMPLES

PAGES = [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))]


@pytest.mark.parametrize(
    "page", [each for each in PAGES if "```pycon" in each.read_text()], ids=lambda page: page.name
)
def test_page(page, tmp_path, monkeypatch):
    text = page.read_text()
    shutil.copytree(EXAMPLES, tmp_path / "docs" / "examples")
    folder = tmp_path.joinpath(*re.findall(r"^\$ cd (.*)", text, re.M)[:1])
    monkeypatch.chdir(folder)
    for name, content in re.findall(r"as `([\w.]+)`:\n\n```\w*\n(.*?)```", text, re.S):
        (folder / name).write_text(content)
    for command in re.findall(r"^\$ (sed -i .*)", text, re.M):
        subprocess.run(command, shell=True, check=True)
    blocks = "\n".join(re.findall(r"```pycon\n(.*?)```", text, re.S))
    examples = doctest.DocTestParser().get_doctest(blocks, {}, page.name, str(page), 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert result.attempted > 0 and result.failed == 0
