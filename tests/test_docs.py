"""The examples in the README and the manual print what they say, and every link leads somewhere."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def pages_with(text):
    return pytest.mark.parametrize("page", [p for p in PAGES if text in p.read_text()], ids=lambda p: p.name)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    from certify.checker.search.replay import prepare

    prepare(print)  # or the first example that searches would print a note about compiling
    shutil.copytree(ROOT / "certificates", tmp_path / "certificates")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)


@pages_with("```console")
def test_shell_examples(page, folder):
    for block in re.findall(r"```console\n(.*?)```", page.read_text(), re.S):
        for example in re.split(r"^\$ ", block, flags=re.M)[1:]:
            command, _, expected = example.partition("\n")
            run = subprocess.run(command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
            pattern = ".*".join(map(re.escape, expected.split("...")))
            assert re.fullmatch(pattern, run.stdout.decode(), re.S), f"{command}\n{run.stdout.decode()}"


@pages_with("```pycon")
def test_python_examples(page, folder):
    failed, attempted = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert attempted and not failed


@pages_with("](")
def test_links(page):
    prose = re.sub("`[^`\n]*`", "", page.read_text())
    for file, anchor in re.findall(r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", prose):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in headings]
