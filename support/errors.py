"""The errors that every folder may raise."""


class PartlabError(Exception):
    """The base of partlab's errors."""


class InputError(PartlabError, ValueError):
    """A parameter, plug-in spec or file cannot be used. The message names the cause and the fix."""


class InternalError(PartlabError):
    """partlab's own code failed, or a library beneath it. No player is to blame."""
