"""What the studio remembers of its user. It is a mere convenience, so damage is ignored."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass, field

from elgstudio.errors import ElgError
from elgstudio.studio.files.places import data_folder
from elgstudio.text.files import make_folder, read_bytes, write_bytes

_FILE_NAME = "preferences.json"


@dataclass
class Preferences:
    """Each list of `open_files` ends with the one in front."""

    theme: str = "system"
    unitex_mouse: bool = False
    snap_to_grid: bool = False
    context_width: int = 60
    recent_projects: list[str] = field(default_factory=list)
    open_files: dict[str, list[str]] = field(default_factory=dict)
    layout: dict[str, str] = field(default_factory=dict)

    @classmethod
    def load(cls) -> "Preferences":
        preferences = cls()
        with suppress(ElgError, ValueError, AttributeError):
            for name, value in json.loads(read_bytes(data_folder() / _FILE_NAME)).items():
                if type(value) is type(vars(preferences).get(name, ...)):
                    setattr(preferences, name, value)
        return preferences

    def save(self) -> None:
        with suppress(ElgError):
            make_folder(data_folder())
            write_bytes(data_folder() / _FILE_NAME, json.dumps(asdict(self), indent=1).encode())
