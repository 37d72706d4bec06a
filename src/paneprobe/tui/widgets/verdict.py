"""The colour that goes with a verdict's words."""

from paneprobe.survey.verdicts import Verdict, WindowDiagnosis
from paneprobe.tui.widgets.text import BAD, GOOD, MUTED, WARN

_STYLES = {
    Verdict.AGREES: GOOD,
    Verdict.BETTER: GOOD,
    Verdict.WORSE: BAD,
    Verdict.NOT_MEASURED: MUTED,
}


def verdict_style(diagnosis: WindowDiagnosis) -> str:
    return _STYLES.get(diagnosis.verdict, WARN)
