"""The exceptions. A mathematical "no" is a result, and never one of these."""


class Error(Exception):
    """Why there is no answer."""


class InputError(Error, ValueError):
    """The input or the request is malformed, or has no meaning."""


class LimitError(Error):
    """The work would pass a stated limit."""
