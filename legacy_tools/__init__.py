"""David Eagle's hyperbola, csystems and hyper_socs astrodynamics programs, as a library.

Units are km, s and rad. The names in `__all__` are public, and everything else is private.
They are listed in `__init__.pyi`, where type checkers see them too. Each loads on first use, so
that the commands pay only for what they need.
"""

from functools import cache
from importlib import import_module

__version__ = "1.0.0"


@cache
def _modules_by_name() -> dict[str, str]:
    import ast
    import pkgutil

    stub = ast.parse(pkgutil.get_data(__name__, "__init__.pyi"))
    imports = [node for node in stub.body if isinstance(node, ast.ImportFrom)]
    return {alias.name: f".{node.module}" for node in imports for alias in node.names}


def __getattr__(name: str) -> object:
    if name == "__all__":
        value = sorted(_modules_by_name())
    elif name in _modules_by_name():
        value = getattr(import_module(_modules_by_name()[name], __name__), name)
    else:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = value  # the next look-up does not come here
    return value


def __dir__() -> list[str]:
    return [*_modules_by_name(), "__version__"]
