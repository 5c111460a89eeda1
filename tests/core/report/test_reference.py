from core.jobs.job import Job
from core.report.reference import reference_page
from tests.core.formulas.test_written import FORM


def test_equations_stand_in_the_methods_order_with_their_cases_in_words():
    page = reference_page(Job(FORM).calculation)
    printed = ["`m_n = m − m_b`, in µg", "`m_n = m − A`, in µg", "`v = √(T / p)`, in ft/s"]
    assert sorted(printed, key=page.index) == printed
    assert (
        "- Net mass (Pond):\n"
        "  - When [Way] is “Given”: Mass (Pond).\n"
        "  - The blank, b, is above the floor A, so A is taken: Pond method, Eq. 2.\n"
        "  - Otherwise: Pond method, Eq. 1.\n"
    ) in page
