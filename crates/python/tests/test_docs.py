"""The manual, the docstrings, the stub and the notebook say what the package does."""

import ast
import doctest
import importlib
import inspect
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import nbclient
import nbformat
import pytest

import bandex

ROOT = Path(__file__).parents[3]
PAGES = [path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))] if path.exists()]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "pycon")], ids=lambda page: page.name
)
def test_the_sessions_in_a_page(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    session = "\n".join(blocks(page, "pycon"))
    test = doctest.DocTestParser().get_doctest(session, {}, page.name, str(page), 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert attempted > failed == 0


def test_the_docstrings():
    names = [found.name for found in pkgutil.iter_modules(bandex.__path__, "bandex.")]
    results = [doctest.testmod(importlib.import_module(name)) for name in ["bandex", *names]]
    assert sum(result.attempted for result in results) > 0
    assert sum(result.failed for result in results) == 0


def test_the_stub_has_what_the_native_module_has():
    def public(names):
        return {name for name in names if not name.startswith("_")}

    stub = ast.parse((Path(bandex.__file__).parent / "_native.pyi").read_text())
    declared = {node.name: node for node in stub.body if hasattr(node, "name")}
    assert declared.keys() | {"VERSION"} == public(vars(bandex._native))
    for name, node in declared.items():
        native = getattr(bandex._native, name)
        functions = [(native, node)]
        if isinstance(node, ast.ClassDef):
            methods = {method.name: method for method in node.body}
            assert public(methods) == public(vars(native))
            functions = [(getattr(native, method), methods[method]) for method in public(methods)]
        for function, declaration in functions:
            parameters = [parameter.arg for parameter in declaration.args.args]
            assert list(inspect.signature(function).parameters) == parameters


def test_the_dask_recipe_on_a_local_cluster(tmp_path):
    (recipe,) = (block for block in blocks(ROOT / "docs/python.md", "python") if "dask" in block)
    assert 'host="127.0.0.1"' in recipe
    (tmp_path / "sweep.py").write_text(recipe)
    command = [sys.executable, "sweep.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    # The determinant of tridiag(1, d, 1) of order n is zero for d = -2 cos(j pi / (n + 1)).
    assert done.stdout == "[-1, 0, 1]\n"


def test_the_notebook(tmp_path):
    notebook = nbformat.read(ROOT / "examples/formula_and_error.ipynb", as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs for cell in code)
    client = nbclient.NotebookClient(notebook, timeout=300, startup_timeout=300)
    client.execute(cwd=tmp_path)
    shown = {kind for cell in code for output in cell.outputs for kind in output.get("data", ())}
    assert {"text/latex", "text/html"} <= shown
