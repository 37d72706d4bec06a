import pytest

from paneprobe.physics.films import Surface, outdoor_film, room_film
from paneprobe.physics.u_factor import paper_uncertainty, u_field, u_local, u_measured

# Worked separately from Eq. 2 to 10 of Varshney, Rosa and Shapiro (2012).
# T1, T2, T3, T4, V, L; then h_h, h_c, U_L, U_M, U_F and Eq. 8 on U_M and U_F.
WORKED = [
    (
        (13.0, -16.1, 21.1, -17.8, 5.5, 1.52),
        (6.8757, 27.8733, 1.9138, 1.4208, 1.4208, 0.1162, 0.1162),
    ),
    ((12.0, 2.5, 20.0, 0.0, 2.0, 1.20), (6.9530, 15.7020, 5.8552, 2.6434, 2.9302, 0.1821, 0.2025)),
    ((3.0, 2.6, 20.0, -5.0, 1.0, 1.37), (7.1386, 12.0130, 303.39, 4.4126, 4.6653, 0.1188, 0.1271)),
]


@pytest.mark.parametrize(("given", "expected"), WORKED)
def test_the_worked_values(given, expected):
    t1, t2, t3, t4, wind, height = given
    h_h, h_c = room_film(t1, t3, height), outdoor_film(wind)
    u_m = u_measured(t1, t2, t3, h_h, h_c)
    found = (h_h, h_c, u_local(t1, t2, t3, h_h), u_m, u_field(u_m, t4))
    found += paper_uncertainty((t1, t2, t3, t4), wind, height)
    assert found == pytest.approx(expected, abs=1e-4, rel=2e-5)


def test_a_rough_surface():
    assert outdoor_film(2, Surface.ROUGH) == pytest.approx(11.58 + 13.612)


def test_the_room_film_is_radiation_alone_when_nothing_differs():
    assert room_film(20, 20, 1.2) == pytest.approx(4 * 5.67e-8 * 0.84 * 293.16**3)
