"""What a measurement has to say about itself."""

from dataclasses import dataclass
from enum import StrEnum


class Severity(StrEnum):
    INFO = "info"  # a standing caveat
    WARNING = "warning"  # this reading is doubtful
    ERROR = "error"  # the reading is refused


@dataclass(frozen=True)
class Finding:
    """`code` is a stable kebab-case name; `message` gives the cause and the remedy."""

    code: str
    severity: Severity
    message: str
