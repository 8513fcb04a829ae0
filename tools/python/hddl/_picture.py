"""The pictures of hddl-draw."""

import os
import shutil
import subprocess
import tempfile

from . import _core
from ._arguments import Path, as_path
from ._errors import InputError


class Picture:
    """A plan at one moment, with its repair if there was one. A notebook shows it."""

    def __init__(self, snapshot: _core.Snapshot) -> None:
        self._snapshot = snapshot

    @property
    def html(self) -> str:
        """A page that loads nothing else."""
        return self._snapshot.html()

    @property
    def dot(self) -> str:
        """A graph for Graphviz."""
        return self._snapshot.dot()

    @property
    def svg(self) -> str:
        """That graph, drawn. Raises `FileNotFoundError` if Graphviz is not installed."""
        dot = shutil.which("dot")
        if dot is None:
            raise FileNotFoundError("SVG needs 'dot'. On Debian, install graphviz; or use html.")
        graph = self.dot.encode(errors="replace")
        return subprocess.check_output([dot, "-Tsvg"], input=graph).decode()

    def save(self, path: Path) -> None:
        """Writes a file that ends in .html, .svg or .dot, whole or not at all."""
        name = as_path(path)
        ending = os.path.splitext(name)[1].lower()
        if ending not in (".html", ".svg", ".dot"):
            raise InputError(f"'{name}' must end in .html, .svg or .dot")
        content: str = getattr(self, ending[1:])
        target = os.path.realpath(name)
        with tempfile.TemporaryDirectory(dir=os.path.dirname(target)) as folder:
            staged = os.path.join(folder, "picture")
            with open(staged, "w", encoding="utf-8", errors="replace") as file:
                file.write(content)
            os.replace(staged, target)

    def _repr_html_(self) -> str:
        return self._snapshot.html_fragment()

    def __repr__(self) -> str:
        return "<hddl.Picture: see html, svg, dot and save>"
