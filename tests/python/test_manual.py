"""The examples of the manual, and the notebook."""

import doctest
import inspect
import json
import shutil
from pathlib import Path

import lockmaster
import pytest


def test_the_examples_give_what_they_show():
    page = Path("docs/python.md").read_text().replace("```", "\n")
    examples = doctest.DocTestParser().get_doctest(page + lockmaster.__doc__, {}, "python.md", None, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert failed == 0 and tried > 15


def test_the_notebook_runs_to_a_capacity_curve():
    cells, names = json.loads(Path("examples/capacity.ipynb").read_text())["cells"], {}
    for cell in cells:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    assert names["fitted"].fits and "<svg" in names["outlook"]._repr_html_()
    assert names["outlook"].limits["growth"].is_monotonic_increasing


def test_everything_public_has_a_docstring():
    for name in lockmaster.__all__:
        it = getattr(lockmaster, name)
        members = [getattr(it, member) for member in vars(it) if not member.startswith("_")]
        assert all(member.__doc__ for member in [it, *members]), name


CLASSES = [lockmaster.Dispatcher, lockmaster.Record, lockmaster.Result]
CLASSES += [result for result in lockmaster.Result.__subclasses__() if result.__name__ in lockmaster.__all__]


@pytest.mark.parametrize("owner", CLASSES)
def test_a_class_describes_its_members_and_its_examples_run(owner, tmp_path, monkeypatch):
    shutil.copytree("examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    methods = [member for name, member in vars(owner).items() if inspect.isfunction(member) and name[0] != "_"]
    for described in [owner, *methods]:
        examples = doctest.DocTestParser().get_doctest(described.__doc__, {"lockmaster": lockmaster}, "", None, 0)
        failed, tried = doctest.DocTestRunner().run(examples)
        assert failed == 0 and tried > 0, described
    for method in methods:
        assert all(f" {name}: " in method.__doc__ for name in list(inspect.signature(method).parameters)[1:]), method
    members = [name for name in inspect.get_annotations(owner) if name[0] != "_"]
    if owner is lockmaster.Dispatcher:
        members += [*inspect.signature(owner).parameters.keys() - {"others"}, "time_unit", "time_zone", "date_order"]
    assert [name for name in members if f" {name}: " not in owner.__doc__] == []
