"""Loads the compiled module, and names the package of a system library that it lacks."""

_PACKAGES = {
    "libtbb": "libtbb12",
    "libexpat": "libexpat1",
    "libminizip": "libminizip1",
    "libz.": "zlib1g",
}

try:
    from ._core import version
except ImportError as error:
    for library, package in _PACKAGES.items():
        if library in str(error):
            raise ImportError(f"{error}; on Debian, install the package {package}") from None
    raise

__version__: str = version
