"""The room on an A4 page inside the stylesheet's margins, in CSS pixels."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Room:
    width: int
    height: int


PORTRAIT = Room(672, 990)
LANDSCAPE = Room(1030, 676)
FIGURE = Room(670, 840)
"""What a figure may take, leaving room for a heading and its caption."""
