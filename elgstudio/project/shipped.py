"""The example project and the standard library: inside an installed package, or in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
_ROOT = _PACKAGE / "shipped" if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parent

EXAMPLES = _ROOT / "graphs"
STANDARD_LIBRARY = _ROOT / "functions"
LANGUAGES = _PACKAGE / "languages"
