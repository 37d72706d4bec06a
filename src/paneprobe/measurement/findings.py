"""What a measurement has to say about itself."""

from collections.abc import Iterable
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


def info(code: str, message: str) -> Finding:
    return Finding(code, Severity.INFO, message)


def warning(code: str, message: str) -> Finding:
    return Finding(code, Severity.WARNING, message)


def error(code: str, message: str) -> Finding:
    return Finding(code, Severity.ERROR, message)


def errors_in(findings: Iterable[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.severity == Severity.ERROR]


def doubts_in(findings: Iterable[Finding]) -> list[Finding]:
    """The warnings and errors, without the standing caveats."""
    return [finding for finding in findings if finding.severity != Severity.INFO]


def gravest_first(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """The last finding of each code, errors before warnings before caveats."""
    latest = {finding.code: finding for finding in findings}
    return tuple(sorted(latest.values(), key=lambda one: -list(Severity).index(one.severity)))
