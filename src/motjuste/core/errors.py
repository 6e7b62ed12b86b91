"""The one family of exceptions. Every message is a line that gives the cause and the remedy."""


class MotjusteError(Exception):
    """Anything that motjuste refuses or cannot do."""


class UsageError(MotjusteError):
    """The call is wrong: an unknown method, language or option, or options that conflict."""


class InputError(MotjusteError):
    """A file or record cannot be read."""


class NotTextError(InputError):
    """A file is a picture, a program or the like."""


class StorageError(MotjusteError):
    """A model or prepared corpus is missing, damaged, too new, or cannot be written."""
