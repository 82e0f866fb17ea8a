"""Which pieces lie on sideways paper. Each turn of the paper starts a page: none may be bare."""

from collections.abc import Sequence
from itertools import groupby, pairwise, takewhile

from diagnost.report.layout import Piece
from diagnost.report.paper import LANDSCAPE, PORTRAIT

_SHORT = 0.4 * PORTRAIT.height
"""Less than this is not worth turning the paper for."""
_LEAST_FILL = 0.36
_OPENING = ("verdict", "paragraph")


def arrange(pieces: Sequence[Piece]) -> None:
    for piece, following in pairwise(pieces):
        # Facts just before a worksheet are its header.
        if piece.macro == "facts" and following.landscape:
            piece.landscape = True
    _turn_short_runs(pieces)
    for following, piece in pairwise(reversed(pieces)):
        if piece.leads:
            piece.landscape = following.landscape
    for run in _runs(pieces):
        _tie_openings(run)
        _tie_end(run)


def _runs(pieces: Sequence[Piece]) -> list[list[Piece]]:
    return [list(run) for _, run in groupby(pieces, key=lambda piece: piece.landscape)]


def _turn_short_runs(pieces: Sequence[Piece]) -> None:
    runs = _runs(pieces)
    for n, run in enumerate(runs):
        if run[0].landscape or len(runs) == 1:
            continue
        # Between two sideways tables, upright paper would cost two turns.
        limit = _SHORT * (2 if 0 < n < len(runs) - 1 else 1)
        rest_of_section = list(takewhile(lambda piece: piece.macro != "section", run))
        if n > 0:
            _fill_up(runs[n - 1], run)
            _turn_if_short([piece for piece in rest_of_section if not piece.landscape], _SHORT)
        _turn_if_short([piece for piece in run if not piece.landscape], limit)


def _fill_up(sideways: Sequence[Piece], following: Sequence[Piece]) -> None:
    """A table of a few rows shares its sideways page with what comes next."""
    filled = sum(piece.height for piece in sideways)
    for piece in following:
        if filled + piece.height > 0.95 * LANDSCAPE.height or (piece.leads and filled > _SHORT):
            return
        piece.landscape = True
        filled += piece.height


def _turn_if_short(pieces: Sequence[Piece], limit: float) -> None:
    if sum(piece.height for piece in pieces) < limit:
        for piece in pieces:
            piece.landscape = True


def _tie_openings(run: Sequence[Piece]) -> None:
    """A study's heading and verdict stay on the page of its picture."""
    page = (LANDSCAPE if run[0].landscape else PORTRAIT).height
    for n in (n for n, piece in enumerate(run) if piece.macro == "section"):
        words = list(takewhile(lambda piece: piece.macro in _OPENING, run[n + 1 :]))
        opening = run[n : n + len(words) + 2]
        if opening[-1].macro == "figures" and sum(piece.height for piece in opening) < 0.75 * page:
            for piece in opening[1:]:
                piece.tied = True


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
