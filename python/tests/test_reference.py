from pathlib import Path

import pytest

import apelt

PAGE = (Path(__file__).resolve().parents[2] / "docs" / "python.md").read_text()


@pytest.mark.parametrize("name", apelt.__all__)
def test_the_reference_has_each_export_with_its_methods(name: str) -> None:
    export = getattr(apelt, name)
    members = vars(export).items() if isinstance(export, type) else ()
    methods = [own for own, member in members if callable(member) and not own.startswith("_")]
    assert [word for word in (name, *methods) if f"`{word}" not in PAGE] == []
