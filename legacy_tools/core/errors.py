"""The errors and the warning that the package raises."""

import warnings


class LegacyToolsError(Exception):
    """The base of every error that the package raises on purpose."""


class InputError(LegacyToolsError, ValueError):
    """A value or a file cannot be used. The message gives the cause."""


class NotHyperbolicError(InputError):
    """The orbit has no asymptote."""


class NoSolutionError(LegacyToolsError):
    """The input is sound, but no answer exists or none was found."""


class LegacyToolsWarning(UserWarning):
    """The result is given, but the input or the model is in doubt."""


def warn(message: str) -> None:
    warnings.warn(message, LegacyToolsWarning, stacklevel=3)
