"""Which pieces lie on sideways paper. Each turn of the paper starts a page: none may be bare."""

from collections.abc import Sequence
from itertools import groupby, pairwise, takewhile

from diagnost.report.layout import Piece
from diagnost.report.paper import LANDSCAPE, PORTRAIT

_SHORT = 0.4 * PORTRAIT.height
"""Less than this is not worth turning the paper for."""
_LEAST_FILL = 0.36


def arrange(pieces: Sequence[Piece]) -> None:
    _turn_short_runs(pieces)
    for following, piece in pairwise(reversed(pieces)):
        if piece.leads:
            piece.landscape = following.landscape
    for run in _runs(pieces):
        _tie_end(run)


def _runs(pieces: Sequence[Piece]) -> list[list[Piece]]:
    return [list(run) for _, run in groupby(pieces, key=lambda piece: piece.landscape)]


def _turn_short_runs(pieces: Sequence[Piece]) -> None:
    runs = _runs(pieces)
    for n, run in enumerate(runs):
        if run[0].landscape or len(runs) == 1:
            continue
        rest_of_section = list(takewhile(lambda piece: n and piece.macro != "section", run))
        # Between two sideways tables, upright paper would cost two turns.
        limit = _SHORT * (2 if 0 < n < len(runs) - 1 else 1)
        for short, most in ((run, limit), (rest_of_section, _SHORT)):
            if sum(piece.height for piece in short) < most:
                for piece in short:
                    piece.landscape = True


def _tie_end(run: Sequence[Piece]) -> None:
    """Keep the end of a run together, so that its last page is never all but empty."""
    page = (LANDSCAPE if run[0].landscape else PORTRAIT).height
    kept = 0.0
    for piece, following in zip(reversed(run), (None, *reversed(run)), strict=False):
        wanted = _LEAST_FILL * page - kept
        long_table = piece.macro == "table" and not piece.whole
        if wanted <= 0 or (not long_table and kept + piece.height > 0.75 * page):
            return
        if following:
            following.tied = True
        if long_table:
            piece.tied_share = min(wanted / piece.height, 1)
        else:
            piece.whole = True
        kept += piece.height
