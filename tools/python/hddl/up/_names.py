"""Names in unified-planning are any strings. Those of HDDL are words that ignore case."""

import re

from .._errors import InputError

_RESERVED = """
    and or not imply exists forall when either increase decrease assign scale-up scale-down object
    number total-cost total-time undefined root sortof typeof preference oneof probabilistic always
    sometime
"""


class Names:
    """One name space. A name stays as it is wherever it can."""

    def __init__(self, what: str) -> None:
        self._what = what
        self._words: dict[str, str] = {}
        self._taken = set(_RESERVED.split())

    def sibling(self, what: str) -> "Names":
        """Returns names of something else, whose words must differ from these."""
        other = Names(what)
        other._taken = self._taken
        return other

    def fresh(self, name: str) -> str:
        """Returns a word like `name` that stands for nothing else."""
        stem = re.sub(r"[^A-Za-z0-9_-]", "_", name)
        word = stem = stem if stem[:1].isalpha() else "x" + stem
        count = 1
        while word.lower() in self._taken:
            count += 1
            word = f"{stem}_{count}"
        self._taken.add(word.lower())
        return word

    def add(self, name: str) -> str:
        if name in self._words:
            raise InputError(f"there is already {self._what} named '{name}'")
        word = self._words[name] = self.fresh(name)
        return word

    def __getitem__(self, name: str) -> str:
        if name not in self._words:
            raise InputError(f"'{name}' is not {self._what} of the problem")
        return self._words[name]
