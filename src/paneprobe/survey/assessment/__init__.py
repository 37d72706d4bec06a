"""One assessment of each whole window: what it loses, when it mists and what to do."""

from paneprobe.survey.assessment.text import describe_site, describe_window
from paneprobe.survey.assessment.whole import assess, assess_one

__all__ = ["assess", "assess_one", "describe_site", "describe_window"]
