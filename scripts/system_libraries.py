"""The libraries and the font that Qt needs on Linux, and that its wheel does not bring."""

from __future__ import annotations

import ctypes
import os
import shutil
import sys
from pathlib import Path

from environment import say, succeeds

# Each Debian package, with a library that shows it is there.
OFFSCREEN = {
    "libdbus-1-3": "libdbus-1.so.3",
    "libegl1": "libEGL.so.1",
    "libfontconfig1": "libfontconfig.so.1",
    "libgl1": "libGL.so.1",
    "libglib2.0-0": "libglib-2.0.so.0",
    "libxkbcommon0": "libxkbcommon.so.0",
}
ON_SCREEN = {
    "libx11-xcb1": "libX11-xcb.so.1",
    "libxcb-cursor0": "libxcb-cursor.so.0",
    "libxcb-icccm4": "libxcb-icccm.so.4",
    "libxcb-image0": "libxcb-image.so.0",
    "libxcb-keysyms1": "libxcb-keysyms.so.1",
    "libxcb-randr0": "libxcb-randr.so.0",
    "libxcb-render-util0": "libxcb-render-util.so.0",
    "libxcb-render0": "libxcb-render.so.0",
    "libxcb-shape0": "libxcb-shape.so.0",
    "libxcb-shm0": "libxcb-shm.so.0",
    "libxcb-sync1": "libxcb-sync.so.1",
    "libxcb-util1": "libxcb-util.so.1",
    "libxcb-xfixes0": "libxcb-xfixes.so.0",
    "libxcb-xkb1": "libxcb-xkb.so.1",
    "libxkbcommon-x11-0": "libxkbcommon-x11.so.0",
}
# Graphs are laid out for Times and Arial, whose widths these fonts share.
FONT_PACKAGE = "fonts-liberation"
FONTS = Path("/usr/share/fonts")
_INSTALL = ["apt-get", "install", "-y", "--no-install-recommends"]


def has_display() -> bool:
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))


def provide_libraries(on_screen: bool) -> bool:
    """Install what is missing, or say how to. False if Qt cannot start as things are."""
    missing = missing_packages(on_screen) if sys.platform == "linux" else []
    if not missing:
        return True
    if shutil.which("apt-get") is None:
        say(f"Qt needs your system's equivalent of these Debian packages: {' '.join(missing)}")
    elif os.geteuid() == 0 and _install(missing):
        return True
    else:
        command = " ".join(["sudo apt-get update && sudo", *_INSTALL, *missing])
        say(f"Qt needs some system packages. To install them, run:\n  {command}")
    return missing == [FONT_PACKAGE]


def missing_packages(on_screen: bool) -> list[str]:
    needed = {**OFFSCREEN, **ON_SCREEN} if on_screen else OFFSCREEN
    missing = [package for package, library in needed.items() if not _loads(library)]
    return missing if any(FONTS.rglob("LiberationSerif-Regular.*")) else [*missing, FONT_PACKAGE]


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _install(packages: list[str]) -> bool:
    say(f"Installing the system packages that Qt needs: {' '.join(packages)}")
    # One unreachable source fails the update, and the others may well be enough.
    succeeds(["apt-get", "update", "-qq"])
    return succeeds([*_INSTALL, "-qq", *packages], DEBIAN_FRONTEND="noninteractive")
