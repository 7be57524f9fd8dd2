"""The errors that users are meant to read."""


class SidsynthError(Exception):
    """A failure whose message is one line that names the cause and the cure."""


class InputError(SidsynthError, ValueError):
    """A value or a file's content is wrong."""


class UsageError(InputError):
    """The command line is wrong."""


def sentence(error: Exception) -> str:
    """Its message with a full stop, unless it ends in a question."""
    return f"{error}" if str(error).endswith("?") else f"{error}."
