"""The mark of a large, unchanging value, which need not be sent to another process twice."""

import os
from dataclasses import dataclass, field


@dataclass(frozen=True, eq=False)
class Shared:
    key: bytes = field(default_factory=lambda: os.urandom(12), init=False, repr=False)
