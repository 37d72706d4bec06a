"""Handing a section's values to a surveyed window, whose assessment then need not assume them."""

from dataclasses import replace

from paneprobe.errors import InputError
from paneprobe.section.result import SectionResult
from paneprobe.survey.assessment_inputs import SectionValues
from paneprobe.survey.store import Store
from paneprobe.units import LINEAR_TRANSMITTANCE, U_FACTOR, Units

_AND = " + "


def attach(result: SectionResult, site_name: str, window_name: str) -> SectionValues:
    """Store `result` with the window, and return all that sections now say of it."""
    if result.u_f is None:
        raise InputError(
            "This section gives no U_f or ψ to attach. In place of shapes, list its parts under "
            "frame, glazing and wall."
        )
    if result.findings:
        raise InputError(
            f"Nothing was attached: the result is doubtful. {result.findings[0].message}"
        )
    with Store.open() as store, store.transaction():
        window = store.window(store.site(site_name).id, window_name)
        values = _merged(window.inputs.section, result)
        store.save_window(replace(window, inputs=replace(window.inputs, section=values)))
    return values


def _merged(old: SectionValues | None, result: SectionResult) -> SectionValues:
    """New values replace old ones, and the others stay."""
    old = old or SectionValues(result.name)
    new: dict[str, float | None] = {}
    if result.psi_wall is not None:
        new["psi_wall"] = result.psi_wall
        new["f_wall"] = result.coldest_wall.f_factor if result.coldest_wall else None
    # In a reveal without glazing, the frame is only a stand-in.
    if result.psi_wall is None or result.psi_glass is not None:
        new["u_f"] = result.u_f
        if result.psi_glass is not None or old.psi_glass is None:
            new["psi_glass"] = result.psi_glass
            new["f_factor"] = (result.coldest_window or result.coldest).f_factor
    kept = any(value is not None for key, value in vars(old).items() if key not in {"name", *new})
    names = [*old.name.split(_AND), result.name] if kept else [result.name]
    return replace(old, name=_AND.join(dict.fromkeys(names)), **new)


def describe(values: SectionValues, units: Units) -> str:
    shown = (
        ("U_f", U_FACTOR, values.u_f),
        ("ψ glass", LINEAR_TRANSMITTANCE, values.psi_glass),
        ("ψ wall", LINEAR_TRANSMITTANCE, values.psi_wall),
    )
    return ", ".join(
        f"{label} {quantity.show(value, units)}"
        for label, quantity, value in shown
        if value is not None
    )
