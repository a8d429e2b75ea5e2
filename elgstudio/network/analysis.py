"""A grammar's graphs with every check run on them: all that does not depend on a language."""

from elgstudio.errors import ElgError
from elgstudio.network.brackets import Brackets, zone_faults
from elgstudio.network.sources import Sources
from elgstudio.network.void import VoidPaths


class Analysis:
    def __init__(self, sources: Sources) -> None:
        self.sources = sources
        self.brackets = [Brackets(source) for source in sources.graphs]
        self.void = VoidPaths(sources, self.brackets)
        faults = [
            *sources.faults,
            *(fault for brackets in self.brackets for fault in brackets.faults),
            *zone_faults(sources, self.brackets),
            *self.void.faults,
        ]
        self.faults: list[ElgError] = list({fault.args: fault for fault in faults}.values())

    def refuse_if_faulty(self) -> "Analysis":
        if self.faults:
            raise self.faults[0]
        return self
