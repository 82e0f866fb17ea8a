"""Where the search for causes stands."""

from collections.abc import Sequence
from dataclasses import dataclass

from diagnost.errors import Incomplete
from diagnost.methods.ishikawa.model import Ishikawa, Path


@dataclass(frozen=True)
class Standing:
    causes: Sequence[Path]
    confirmed: Sequence[Path]
    ruled_out: Sequence[Path]
    """With all that stands under a cause that is ruled out."""
    dominant: Sequence[Path]
    """Marked, and not ruled out."""
    roots: Sequence[Path]
    """The deepest causes that are not ruled out."""

    @property
    def to_check(self) -> list[Path]:
        return [path for path in self.dominant if path[-1].status == "open"]


def is_ruled_out(path: Path) -> bool:
    return any(cause.status == "ruled out" for cause in path)


def standing(study: Ishikawa) -> Standing:
    causes = [path for path in study.paths() if len(path) > 1 and path[-1].name]
    alive = [path for path in causes if not is_ruled_out(path)]
    explained = {cause.id for path in alive for cause in path[:-1]}
    return Standing(
        causes,
        confirmed=[path for path in alive if path[-1].status == "confirmed"],
        ruled_out=[path for path in causes if is_ruled_out(path)],
        dominant=[path for path in alive if path[-1].dominant],
        roots=[path for path in alive if path[-1].id not in explained],
    )


def analyse(study: Ishikawa) -> Standing:
    result = standing(study)
    if not result.causes:
        first = "Add" if study.effect else "Name the effect. Then add"
        raise Incomplete(
            "there is no cause yet.", advice=f"{first} what could lead to it under each branch."
        )
    return result


def full_name(path: Path) -> str:
    """A cause that can be understood away from the diagram: "Misalignment: soft foot"."""
    return ": ".join(cause.name for cause in path[1:] if cause.name)
