"""What the package raises and warns of."""


class EnsgdError(Exception):
    """A file could not be read or written, or a run could not go on."""


class BadInput(EnsgdError, ValueError):
    """A setting, a file or a frame is unusable. The message names the place and the fix."""


class EnsgdWarning(UserWarning):
    """Something that ensgd copes with, but that may change what a result means."""
