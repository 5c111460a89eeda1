"""Whether the appliance is exempt, and what that rests on."""

from core.declare import (
    WARNING,
    Check,
    Effect,
    Formula,
    Outcome,
    Reservation,
    Standing,
    Verdict,
    tally,
    total_over_runs,
    when,
)
from forms.m28a.air_to_fuel import of_average, of_each_bag
from forms.m28a.results import determination, result, runs
from forms.m28a.sampling import ranges
from forms.m28a.setup import EXEMPTION, PRINTED, thresholds
from forms.shared.flue_gas import M28A


def declare_verdict(standing: Standing) -> Verdict:
    by_burn_rate = determination.burning.is_("reached")
    undecided = determination.air_to_fuel.is_("undecided") & ~by_burn_rate

    def warned(label: str, *checks: Check) -> Reservation:
        count = total_over_runs(tally(Outcome.WARNING, *checks), where=standing.used)
        return Reservation(label, count, applies=~by_burn_rate, lists=checks, cite=checks[0].cite)

    verdict = Verdict(
        "exemption",
        "Determination",
        standing,
        cite=EXEMPTION,
        subject="Air-to-fuel ratio",
        result=determination.low,
        limit=thresholds.air_to_fuel,
        at_least=True,
        or_if=by_burn_rate,
        of_run=result.low,
        words={"meets": "Exempt", "fails": "Not exempt"},
        reservations={
            "by_burn_rate": Reservation(
                "It is exempt by its burn rate",
                by_burn_rate,
                effect=Effect.NOTED,
                says="The minimum burn rate of {rate} exempts it, being at least {threshold}",
                shows={"rate": determination.burn_rate, "threshold": thresholds.burn_rate},
            ),
            "undecided": Reservation(
                "The range of the ratio includes the threshold",
                undecided,
                effect=Effect.SUSPENDS,
                says="The ratio lies between {low} and {high}, so it is for the Administrator to judge",
                shows={"low": determination.low, "high": determination.high},
                cite=M28A.section("9.1.3, §9.2"),
            ),
            "fuel_factor": warned(
                "The ratio rests on a fuel factor outside its range", of_average.plausible, of_each_bag.plausible
            ),
            "span": warned("The ratio rests on readings beyond an analyser's span", *ranges.in_span),
            "lowered": Reservation(
                "A threshold is below the rule's",
                (thresholds.air_to_fuel < PRINTED["air_to_fuel"]) | (thresholds.burn_rate < PRINTED["burn_rate"]),
                cite=EXEMPTION,
            ),
        },
    )
    released = verdict.in_words(
        meets=when(by_burn_rate, "Exempt by its burn rate", "Exempt by its air-to-fuel ratio"),
        fails="Not exempt",
        incomplete=when(undecided, "For the Administrator to judge"),
        label="Determination",
    )
    determination.add("verdict", released)
    sound = Check(
        "Every run that counts has met its checks",
        standing.of_test().equals(verdict.never_asked()),
        weight=WARNING,
        cite=M28A.name,
        consequence="See the reservations.",
        retired=True,
    )
    determination.add("sound", sound)
    validity = result.add("validity", standing.released_validity())
    runs.add("validity", Formula("", validity.label, "", validity, retired=True))
    return verdict
