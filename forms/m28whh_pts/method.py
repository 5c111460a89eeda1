"""Method 28WHH-PTS, as the shared sheets cite it."""

from core.declare import Tolerance
from forms.m28whh_pts import equations
from forms.shared.hydronic.method import Method

PTS = Method(
    equations.PTS.name,
    equations,
    {
        "controls": "8.3",
        "gas analysers": "10.4",
        "pretest": "12.4.1.1",
        "pretest adjustments": "12.4.1.2",
        "coal bed": "12.4.1.3",
        "stack loss": "13.6.5",
        "efficiency comparison": "13.6.5.1",
        "CO total": "13.6.6",
    },
    co_analyser=Tolerance(15, cite=equations.PTS.section("6.11")),
)
