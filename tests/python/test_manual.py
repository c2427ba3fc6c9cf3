"""The examples of the manual, and the notebook."""

import doctest
import json
from pathlib import Path

import lockmaster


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
