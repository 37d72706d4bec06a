"""What a survey's readings mean: each window against its label, its kind and its like."""

from paneprobe.survey.diagnosis.site import diagnose
from paneprobe.survey.verdicts import SiteDiagnosis, Verdict, WindowDiagnosis

__all__ = ["SiteDiagnosis", "Verdict", "WindowDiagnosis", "diagnose"]
