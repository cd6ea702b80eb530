import doctest
import importlib.metadata
import inspect
import re

import isotrap


def test_the_code_in_the_manual_runs(root):
    blocks = re.findall(r"```python\n(.*?)```", (root / "docs/python.md").read_text(), re.DOTALL)
    assert blocks
    exec("\n".join(blocks), {})


def test_the_example_in_the_docstring_runs():
    failed, attempted = doctest.testmod(isotrap)
    assert attempted
    assert not failed


def test_everything_has_a_docstring():
    for name in set(isotrap.__all__) - {"__version__"}:
        thing = getattr(isotrap, name)
        assert thing.__doc__, name
        for member in vars(thing) if inspect.isclass(thing) else ():
            assert member.startswith("_") or getattr(thing, member).__doc__, (name, member)


def test_the_version_is_that_of_the_library(root):
    assert f'\nversion = "{isotrap.__version__}"\n' in (root / "Cargo.toml").read_text()
    assert importlib.metadata.version("isotrap") == isotrap.__version__
