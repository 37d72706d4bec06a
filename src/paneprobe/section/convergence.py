"""How far a result may be from that of an endlessly fine mesh."""

import math

_SAFETY_FACTOR = 1.25
_FORMAL_ORDER = 2.0  # of linear elements
_ROUNDING = 1e-7


def grid_convergence(
    coarse: float, medium: float, fine: float
) -> tuple[float | None, float | None]:
    """The observed order, and the index of Smusz et al. (2023), Eq. 21, for cells halved twice.

    The index is a fraction of `fine`. It is None if the three values do not close in on a limit.
    """
    first_step, second_step = medium - coarse, fine - medium
    if abs(second_step) <= _ROUNDING * abs(fine):
        return None, 0.0
    if first_step / second_step < 1.1:
        return None, None
    order = math.log2(first_step / second_step)
    return order, _SAFETY_FACTOR * abs(second_step / fine) / (2 ** min(order, _FORMAL_ORDER) - 1)
