import pytest

import tablier
from tests.studies import prestressed, tendon

FIRST = {"day": 28, "cast": [[0, 24]]}
SECOND = {"name": "rest", "day": 56, "cast": [[24, 40]]}


@pytest.mark.parametrize(
    ("first", "second", "said"),
    [
        ({}, {"day": 20}, r"stages\[2\] \('rest'\): goes back in time"),
        ({"cast": [[0, 15]]}, {"cast": [[15, 40]]}, r"stages\[1\]: leaves a mechanism"),
        ({"hinges": [10]}, {}, r"stages\[1\]: leaves a mechanism"),
        ({}, {"supports": [{"x": x, "kind": "none"} for x in (0, 40)]}, r"'rest'.*mechanism"),
        ({"stress": ["T"]}, {}, r"stages\[1\]: stresses 'T'.*not yet cast"),
        ({}, {"stress": ["U"]}, r"stages\[2\].stress: no tendon is named 'U'"),
        ({}, {"cast": [[20, 40]]}, "'rest'.*already cast"),
        ({}, {"cast": [[24, 40]], "day": 28}, "'rest'.*day that it is poured"),
        ({}, {"hinges": [30]}, "unfinished.*hinge at x = 30"),
        ({}, {"remove": ["crane"]}, "'rest'.*'crane'"),
        (
            {"loads": [{"name": "crane", "point": 9, "x": 30}]},
            {},
            "'crane' stands where there is no",
        ),
        ({"loads": [{"name": "crane", "point": 9, "x": 3}]}, {}, "'crane' is still there"),
        ({"supports": [{"x": 9, "kind": "simple"}]}, {}, "unfinished.*support at x = 9"),
        ({}, {"topping": [[0, 40]]}, r"'rest'.*no \[topping\]"),
        ({}, {"cast": [[24, 45]]}, r"stages\[2\].cast"),
    ],
)
def test_a_stage_is_refused_by_name(first, second, said):
    study = prestressed(tendon((0, 1), (40, 1)), deck={"spans": [20, 20]})
    with pytest.raises(tablier.InputError, match=said):
        tablier.run(study | {"stages": [FIRST | first, SECOND | second]})


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"cantilevers": {"pier_segment": 4, "segment": 3}}, "cantilevers: need three spans"),
        ({"span_by_span": {}, "launching": {"nose": 9, "nose_weight": 5}}, "only one of them"),
        ({"topping": {"width": 2, "thickness": 0.2}}, "topping: needs a stage"),
        ({"plastic": {}}, r"plastic: needs \[rules\]"),
    ],
)
def test_methods_and_options(changes, said):
    with pytest.raises(tablier.InputError, match=said):
        tablier.run(prestressed(tendon((0, 1), (40, 1)), deck={"spans": [20, 20]}, **changes))
