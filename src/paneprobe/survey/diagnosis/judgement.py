"""The rules that turn a value, its reference and its like windows into a verdict."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from paneprobe.survey.diagnosis.typical import gas_loss_rise, reference_for
from paneprobe.survey.model import Window
from paneprobe.survey.verdicts import Combined, Peers, Reference, StormGain, Verdict

# A window agrees only if the reading also rules out an excess of this fraction of its reference.
_RULED_OUT = 0.2


@dataclass(frozen=True)
class Judgement:
    value: Combined
    reference: Reference | None
    against_reference: Verdict
    peers: Peers | None
    gas_rise: float | None  # the fraction that losing its gas would add; None without gas

    @property
    def outlier(self) -> bool:
        return self.peers is not None and self.peers.excess > self.peers.margin

    @property
    def verdict(self) -> Verdict:
        return Verdict.WORSE if self.outlier else self.against_reference

    @property
    def argon_loss(self) -> bool:
        """It reads worse, and by no more than the loss of its gas can explain."""
        if self.verdict != Verdict.WORSE or self.gas_rise is None:
            return False
        if self.peers and self.outlier:
            return self.peers.excess <= self.gas_rise * self.peers.u + self.peers.margin
        reference = self.reference
        return reference is not None and self.value.u <= (
            (reference.u + reference.tolerance) * (1 + self.gas_rise) + self.value.uncertainty
        )


def judge(window: Window, value: Combined, peers: Peers | None) -> Judgement:
    reference = reference_for(window, value)
    verdict = _against(reference, value) if reference and not value.doubt else Verdict.CANNOT_TELL
    return Judgement(value, reference, verdict, peers, gas_loss_rise(window, value))


def _against(reference: Reference, value: Combined) -> Verdict:
    excess = value.u - reference.u
    if reference.from_label:
        margin = math.hypot(value.uncertainty, reference.tolerance)
    else:
        # Any value within a kind's range is as sound as its middle.
        margin = value.uncertainty + reference.tolerance
    if abs(excess) > margin:
        return Verdict.WORSE if excess > 0 else Verdict.BETTER
    if excess + value.uncertainty <= reference.tolerance + _RULED_OUT * reference.u:
        return Verdict.AGREES
    return Verdict.CANNOT_TELL


def weightiest(judgements: Sequence[Judgement]) -> Judgement:
    """The one that speaks for the window: bad news first, then whatever says the most."""
    return max(
        judgements,
        key=lambda judgement: (
            judgement.verdict == Verdict.WORSE,
            judgement.value.doubt is None,
            judgement.verdict != Verdict.CANNOT_TELL,
            not judgement.value.through_storm,
            judgement.reference is not None and judgement.reference.from_label,
        ),
    )


def storm_gain(values: Sequence[Combined]) -> StormGain | None:
    """From sound readings at one spot, with and without the storm window."""
    sound = {(v.spot, v.rating, v.through_storm): v for v in values if not v.doubt}
    for (spot, rating, through_storm), bare in sound.items():
        if not through_storm and (covered := sound.get((spot, rating, True))):
            # The two build-ups differ too much for their shared errors to be trusted to cancel.
            uncertainty = math.hypot(covered.uncertainty, bare.uncertainty * covered.u / bare.u)
            return StormGain(bare.u, covered.u, uncertainty, 1 - covered.u / bare.u)
    return None
