"""A column's cells as they were written."""

from collections.abc import Iterator

from core.importing.notation.spellings import clean

CHUNK = 4096
JOINT = "\0"


class Cells:
    """Kept as long strings of CHUNK cells each: a million rows then take about as much room as their file."""

    def __init__(self, chunks: list[str]) -> None:
        self.chunks = chunks
        self._open: tuple[int, list[str]] = (-1, [])

    def __getitem__(self, index: int) -> str:
        chunk, within = divmod(index, CHUNK)
        opened = self._open
        if opened[0] != chunk:
            opened = self._open = (chunk, self.chunks[chunk].split(JOINT))
        return clean(opened[1][within])

    def __iter__(self) -> Iterator[str]:
        for chunk in self.chunks:
            yield from map(clean, chunk.split(JOINT))

    def sample(self, size: int = 200) -> list[str]:
        """Cells that are not empty, from all along the column."""
        chunks = [chunk for chunk in self.chunks if chunk.strip(JOINT + " ")]
        chunks = chunks[:: len(chunks) // 8 + 1]
        found: list[str] = []
        for chunk in chunks:
            cells = list(filter(str.strip, chunk.split(JOINT)))
            found += cells[:: len(cells) * len(chunks) // size + 1]
        return [clean(cell) for cell in found]
