import doctest
import inspect
import re
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pbnobs


def test_the_examples_of_the_manual_print_what_they_say(root, monkeypatch):
    monkeypatch.chdir(root)
    for page in "README.md", "docs/python.md", "docs/noise.md":
        blocks = re.findall(r"```python\n(.*?)```", (root / page).read_text(), re.DOTALL)
        assert blocks
        names = {}
        for block in blocks:
            printed = []
            names["print"] = lambda *values: printed.append(" ".join(map(str, values)))
            exec(block, names)
            assert printed == re.findall(r"print\(.*\)  +# (.*)", block)


def test_the_examples_of_the_docstrings_hold():
    runner = doctest.DocTestRunner()
    for name, module in list(sys.modules.items()):
        if name.partition(".")[0] == "pbnobs":
            for test in doctest.DocTestFinder().find(module, extraglobs=vars(pbnobs)):
                runner.run(test)
    assert runner.tries >= 10 and runner.failures == 0


def test_all_that_is_public_has_a_docstring_and_types():
    folder = Path(pbnobs.__file__).parent
    assert (folder / "py.typed").exists() and (folder / "_core.pyi").exists()
    for name in pbnobs.__all__:
        value = getattr(pbnobs, name)
        assert value.__doc__, name
        if inspect.isfunction(value):
            assert {*inspect.signature(value).parameters, "return"} == set(value.__annotations__)


def test_it_needs_no_other_package(script):
    assert pbnobs.__version__ == metadata.version("pbnobs")
    assert all("extra ==" in each for each in metadata.requires("pbnobs"))
    loaded = script(
        """
        import sys
        before = set(sys.modules)
        import pbnobs
        pbnobs.minimum_sensors(pbnobs.random_network())._repr_html_()
        print(*{name.partition(".")[0] for name in set(sys.modules) - before})
        """
    )
    assert set(loaded) - set(sys.stdlib_module_names) == {"pbnobs"}


def test_missing_libraries_are_named_by_their_packages(root, tmp_path):
    hidden = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("TBB", "CaDiCaL")]
    words = ["cmake", "-S", root, "-B", tmp_path, *hidden]
    done = subprocess.run(words, capture_output=True, text=True)
    assert done.returncode != 0 and "apt-get install libtbb-dev libcadical-dev" in done.stderr
