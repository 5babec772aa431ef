"""What can go wrong."""


class ApeltError(Exception):
    """The base of Apelt's errors."""


class OptionError(ApeltError, ValueError):
    """An option is unknown, is out of range, or contradicts another."""


class DataError(ApeltError, ValueError):
    """The data cannot be analysed."""


class FileError(ApeltError, OSError):
    """A fit, a watcher's state, or a file that an option names cannot be used."""


class ApeltWarning(UserWarning):
    """Something about the data or the result that deserves a look."""
