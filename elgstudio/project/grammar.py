"""A grammar: a main graph or a pattern, with its subgraphs and its scripts."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from elgstudio.engine.hits import Hits, Match
from elgstudio.engine.options import MatchPolicy, Options, OutputMode, Shortcuts, VariableErrors
from elgstudio.engine.search import Search
from elgstudio.graph.model import Graph
from elgstudio.graph.pattern import pattern_graph
from elgstudio.machine.scripts import Scripts
from elgstudio.network.analysis import Analysis
from elgstudio.network.compiler import Compiler
from elgstudio.network.resolution import DEFAULT_REPOSITORY
from elgstudio.network.sources import Loading, Sources
from elgstudio.project.corpus import Corpus
from elgstudio.project.settings import Settings
from elgstudio.project.shipped import STANDARD_LIBRARY
from elgstudio.text.files import PathLike

Repository = PathLike | Mapping[str, PathLike] | None

_PATTERN_FILE = Path("<pattern>")


class Grammar:
    """Make one with `load` or `from_pattern`. Both refuse a faulty grammar with an ElgError."""

    _analysis: Analysis
    _scripts: Scripts

    @classmethod
    def load(
        cls, path: PathLike, functions: PathLike | None = None, repository: Repository = None
    ) -> "Grammar":
        """`functions` is the folder of Lua scripts, by default the graph's own.

        `repository` is the folder for `::` calls, or folders by name, with "" for that one.
        """
        return load_grammar(Path(path), _settings(functions, repository))

    @classmethod
    def from_pattern(
        cls, pattern: str, functions: PathLike | None = None, repository: Repository = None
    ) -> "Grammar":
        """Subgraphs and scripts are sought from the current folder."""
        return load_pattern(pattern, _settings(functions, repository))

    def locate(
        self,
        corpus: Corpus,
        match: MatchPolicy = "longest",
        outputs: OutputMode = "merge",
        variable_errors: VariableErrors = "ignore",
    ) -> Iterator[Match]:
        """The matches, file by file; in each, by start and then longest first."""
        options = Options(match, outputs, variable_errors, corpus._language._start_on_space)
        return (found for hits in search(self, corpus, options) for found in hits)

    def _files(self) -> list[Path]:
        return [source.path for source in self._analysis.sources.graphs]


def load_grammar(
    path: Path, settings: Settings, opened: Mapping[Path, Graph] | None = None
) -> Grammar:
    return _grammar(Sources(path, Loading(settings.repositories, opened or {})), settings)


def load_pattern(pattern: str, settings: Settings) -> Grammar:
    loading = Loading(settings.repositories)
    return _grammar(Sources(_PATTERN_FILE, loading, pattern_graph(pattern), pattern), settings)


def search(
    grammar: Grammar, corpus: Corpus, options: Options, shortcuts: Shortcuts | None = None
) -> Iterator[Hits]:
    network = Compiler(grammar._analysis, corpus._preparer.alphabet).compile()
    for subject in corpus._subjects:
        yield Search(network, subject, options, grammar._scripts, shortcuts).hits()


def _grammar(sources: Sources, settings: Settings) -> Grammar:
    grammar = Grammar()
    grammar._analysis = Analysis(sources).refuse_if_faulty()
    folder = settings.functions or sources.graphs[0].path.parent
    grammar._scripts = Scripts(folder.absolute(), STANDARD_LIBRARY)
    return grammar


def _settings(functions: PathLike | None, repository: Repository) -> Settings:
    if not isinstance(repository, Mapping):
        repository = {} if repository is None else {DEFAULT_REPOSITORY: repository}
    return Settings(
        functions=None if functions is None else Path(functions),
        repositories={name: Path(folder) for name, folder in repository.items()},
    )
