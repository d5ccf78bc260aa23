"""How much input the reader accepts, and the running account that enforces it."""

from dataclasses import dataclass

from ccge.common.errors import TableError

MB = 1_000_000
SPARE_LINES = 200
"""Rows or columns that a table may have beside its sectors: value added, final demand, totals and notes."""
MAX_FILES = 5_000


class TooLargeError(TableError):
    """The input is past a limit, and might be read under a higher one."""


@dataclass(frozen=True)
class Limits:
    """The most sectors, bytes as given, and bytes once unpacked.

    any_workbook: also open .xlsb and .ods, whose size in memory can't be checked before they are opened.
    """

    sectors: int
    sent_bytes: int
    unpacked_bytes: int
    any_workbook: bool = False

    @property
    def lines(self) -> int:
        """The most rows, or columns, in a table of numbers."""
        return self.sectors + SPARE_LINES

    @property
    def sheet_cells(self) -> int:
        """The most cells in one file or sheet, empty ones included."""
        return 2 * self.lines**2

    @property
    def file_bytes(self) -> int:
        """The size of the largest single table, at a generous number of bytes a cell."""
        return min(self.unpacked_bytes, 64 * self.lines**2)

    def too_large(self, name: str, finding: str) -> TooLargeError:
        """The refusal of a table that has, or must have, too many sectors."""
        return TooLargeError(
            f"{name} {finding}, and the limit here is {self.sectors:,} sectors. "
            "Delete anything outside the table, or aggregate the sectors first."
        )


COMMAND_LINE = Limits(sectors=5_000, sent_bytes=8_000 * MB, unpacked_bytes=8_000 * MB, any_workbook=True)
WEB = Limits(sectors=1_000, sent_bytes=50 * MB, unpacked_bytes=500 * MB)


@dataclass
class Budget:
    """What one reading has used of its limits. Each method is called before the memory is taken."""

    limits: Limits
    sent: int = 0
    unpacked: int = 0
    cells: int = 0

    def receive(self, name: str, size: int) -> None:
        self.sent += size
        if self.sent > self.limits.sent_bytes:
            raise TooLargeError(
                f"With {name} the files come to {_megabytes(self.sent)}, and the limit here is "
                f"{_megabytes(self.limits.sent_bytes)}. Zip them, or leave out the years that you don't need."
            )

    def unpack(self, name: str, size: int) -> None:
        self.unpacked += size
        if self.unpacked > self.limits.unpacked_bytes:
            raise TooLargeError(
                f"{name} unpacks to more than the limit here, {_megabytes(self.limits.unpacked_bytes)}. "
                "Leave out the files, sheets and years that you don't need."
            )

    def check_file(self, name: str, size: int) -> None:
        if size > self.limits.file_bytes:
            raise self.limits.too_large(name, f"holds a single table of {_megabytes(size)}")

    def hold(self, name: str, cells: int) -> None:
        self.cells += cells
        most = self.limits.unpacked_bytes // 16
        if self.cells > most:
            raise TooLargeError(
                f"With {name} the tables have more than {most:,} cells, the limit here. "
                "Leave out the years that you don't need."
            )


def _megabytes(size: int) -> str:
    return f"{size / MB:,.1f}".removesuffix(".0") + " MB"
