"""All that a search depends on besides its graph. Commands and the studio both go through this."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from elgstudio.engine.options import MatchPolicy, Options, OutputMode, VariableErrors


@dataclass(frozen=True)
class Settings:
    alphabet: Path | None = None
    dictionaries: tuple[Path, ...] = ()
    morphological_dictionaries: tuple[Path, ...] = ()
    char_by_char: bool = False
    start_on_space: bool = False
    encoding: str | None = None
    functions: Path | None = None
    repositories: Mapping[str, Path] = field(default_factory=dict)
    match: MatchPolicy = "longest"
    outputs: OutputMode = "merge"
    variable_errors: VariableErrors = "ignore"

    @property
    def options(self) -> Options:
        return Options(self.match, self.outputs, self.variable_errors, self.start_on_space)

    @property
    def files(self) -> list[Path]:
        alphabets = [self.alphabet] if self.alphabet else []
        return [*alphabets, *self.dictionaries, *self.morphological_dictionaries]
