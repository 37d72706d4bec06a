"""Puts the parts of the assessment together, for a window and for a site."""

from paneprobe.survey.assessment.climate import Setting, setting_of
from paneprobe.survey.assessment.condensation import f_factors, mist, mould_findings, room_air
from paneprobe.survey.assessment.evidence import gather
from paneprobe.survey.assessment.losses import split_losses, window_parts
from paneprobe.survey.assessment.model import SiteAssessment, WindowAssessment
from paneprobe.survey.assessment.options import rank_options
from paneprobe.survey.diagnosis import diagnose
from paneprobe.survey.model import Survey
from paneprobe.survey.verdicts import SiteDiagnosis, WindowDiagnosis


def assess(survey: Survey, diagnosis: SiteDiagnosis) -> SiteAssessment:
    """Each window's loss, condensation and options, from the best that is known of it."""
    setting = setting_of(survey.site.inputs)
    windows = tuple(_assess_window(diagnosis.of(window.id), setting) for window in survey.windows)
    energy = sum(window.energy for window in windows)
    return SiteAssessment(
        energy=energy,
        cost=setting.cost(energy),
        currency=survey.site.inputs.currency,
        inputs=setting.values,
        findings=setting.findings,
        windows=windows,
    )


def assess_one(survey: Survey, window_id: str) -> SiteAssessment:
    """The site as if it had this window alone, which is quick however many it has."""
    alone = Survey(
        survey.site,
        tuple(window for window in survey.windows if window.id == window_id),
        tuple(run for run in survey.measurements if run.window_id == window_id),
    )
    return assess(alone, diagnose(alone))


def _assess_window(diagnosis: WindowDiagnosis, setting: Setting) -> WindowAssessment:
    window, evidence = diagnosis.window, gather(diagnosis)
    bare, standing, findings = window_parts(evidence)
    losses = split_losses(evidence, standing, setting)
    energy = sum(loss.energy for loss in losses)

    air = room_air(diagnosis) or {name: setting.values[name] for name in ("t_indoor", "rh")}
    room = air["t_indoor"].value, air["rh"].value
    surfaces = tuple(
        mist(part, f, *room, setting["design_outdoor"], setting.season)
        for part, f in f_factors(evidence, standing, losses).items()
    )
    scans = window.inputs.glass_scan, window.inputs.wall_scan
    return WindowAssessment(
        window_id=window.id,
        name=window.name,
        area=evidence.outline.area,
        u_w=standing.total / evidence.outline.area,
        energy=energy,
        cost=setting.cost(energy),
        losses=losses,
        condensation=surfaces,
        options=rank_options(evidence, bare, standing, losses, setting),
        inputs=evidence.values | air,
        glass_bridge=evidence.glass_bridge,
        wall_bridge=evidence.wall_bridge,
        findings=(*evidence.findings, *findings, *mould_findings(surfaces)),
        simulated=any(item.simulated for item in (*diagnosis.measurements, *scans) if item),
    )
