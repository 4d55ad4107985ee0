"""The benchmark tells right answers from wrong ones. Times are never asserted."""

import math
import subprocess

import pytest

from dat_file import difference, displacements, frequencies

DAT = """
     E I G E N V A L U E   O U T P U T

 MODE NO    EIGENVALUE                       FREQUENCY
                           (RAD/TIME)      (CYCLES/TIME     (RAD/TIME)

      1   0.3947842E+02   0.6283185E+01   0.1000000E+01   0.0000000E+00
      2   0.1579137E+03   0.1256637E+02   0.2000000E+01   0.0000000E+00

     P A R T I C I P A T I O N   F A C T O R S

      1   0.5000000E+00   0.5000000E+00   0.5000000E+00

 displacements (vx,vy,vz) for set CHECK and time  0.1000000E+01

         7 -1.500000E-01  2.000000-100  4.000000E+00
"""


def test_tables_are_read_by_their_titles(tmp_path):
    dat = tmp_path / "job.dat"
    dat.write_text(DAT)
    assert frequencies(dat) == {1: [1.0], 2: [2.0]}
    assert displacements(dat) == {7: [-0.15, 2e-100, 4.0]}


def test_a_missing_table_is_an_error(tmp_path):
    dat = tmp_path / "job.dat"
    dat.write_text("")
    with pytest.raises(ValueError, match="no table"):
        displacements(dat)


@pytest.mark.parametrize(
    "answers, expected",
    [
        ({1: [1.0], 2: [-8.0]}, 0),
        ({1: [3.0], 2: [-8.0]}, 0.25),
        ({1: [1.0]}, math.inf),
        ({1: [1.0], 2: [math.nan]}, math.inf),
    ],
)
def test_difference_is_relative_to_the_largest_value(answers, expected):
    assert difference(answers, {1: [1.0], 2: [-8.0]}) == expected


@pytest.mark.parametrize(
    "name, verdict",
    [
        ("tet-static", "answers agree"),
        ("solid-modal", "answers agree"),
        ("frame-cases", "the first case agrees"),
        ("frame-span-cases", "the first case agrees"),
    ],
)
def test_a_tiny_benchmark_agrees_with_its_reference(root, name, verdict):
    command = [root / "scripts/bench", name, "--scale", "0.005"]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    assert verdict in result.stdout


def test_the_start_up_deck_passes_its_check(root, fesolve):
    result = fesolve("verify", root / "tests/bench/start-up.inp")
    assert result.returncode == 0, result.stdout + result.stderr
