"""Method 28WHH, as the shared sheets cite it."""

from core.declare import Tolerance
from forms.m28whh import equations
from forms.shared.hydronic.method import Method

WHH = Method(
    equations.WHH.name,
    equations,
    {
        "gas analysers": "10.5",
        "pretest": "12.4.1",
        "pretest adjustments": "12.4.1.1",
        "coal bed": "12.4.2",
        "controls": "12.5",
        "stack loss": "13.5.5",
        "efficiency comparison": "13.5.5.1",
        "CO total": "13.8",
    },
    co_analyser=Tolerance(15, cite="Assumed, since Method 28WHH gives none"),
)
