"""The build back end: maturin's, with a check for m4 first.

Without the check, a missing m4 shows only late, in the log of GMP's configure script.
"""

import os
import shutil
from typing import Any

import maturin
from maturin import (
    build_sdist,
    get_requires_for_build_editable,
    get_requires_for_build_sdist,
    get_requires_for_build_wheel,
    prepare_metadata_for_build_editable,
    prepare_metadata_for_build_wheel,
)

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
    "prepare_metadata_for_build_editable",
    "prepare_metadata_for_build_wheel",
]

NO_M4 = """\
isotrap builds GMP, which needs the program m4. Install the package m4, and try again:
    sudo apt-get install m4    (Debian, Ubuntu)
    sudo dnf install m4        (Fedora)
    brew install m4            (macOS)"""

os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"


def require_m4() -> None:
    # GMP takes the program that the variable M4 names, or else m4 or gm4.
    if not (os.environ.get("M4") or shutil.which("m4") or shutil.which("gm4")):
        raise SystemExit(NO_M4)


def build_wheel(*arguments: Any, **options: Any) -> str:
    require_m4()
    return maturin.build_wheel(*arguments, **options)


def build_editable(*arguments: Any, **options: Any) -> str:
    require_m4()
    return maturin.build_editable(*arguments, **options)
