"""One quantitative claim of the paper, and how its verdict follows from the tests put to it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Claim:
    """`tests` maps each criterion to whether our data meet it."""

    key: str
    section: str
    statement: str
    paper: str
    ours: str
    tests: dict[str, bool]

    @property
    def verdict(self) -> str:
        """Reproduced if all tests pass, in part if some do."""
        passed = list(self.tests.values())
        return "reproduced" if all(passed) else "reproduced in part" if any(passed) else "not reproduced"
