"""Method 29 §12, in the method's order and with its symbols. §12.2 to §12.4 and §12.9 are Method 5's."""

from core.declare import Expr, because, equation, first_of, quantity
from forms.shared.metals import M29

K_4 = quantity(0.001, "mg/µg", "K_4")


# §12.5 In-stack detection limits


@equation(M29.eq("29-1"), "D", "µg/dscm")
def in_stack_detection_limit(A: Expr, B: Expr, C: Expr) -> Expr:
    """A is the analytical detection limit in µg/ml, B the digested sample in ml, C the stack gas in dscm."""
    return A * B / C


# §12.6 Metals (except Hg) in source sample


@equation(M29.eq("29-2"), "M_fh", "µg")
def front_half_mass(C_a1: Expr, F_d: Expr, V_soln_1: Expr) -> Expr:
    """C_a1 is read in Fraction 1A, in µg/ml. F_d is its dilution factor, V_soln,1 Analytical Fraction 1 in ml."""
    return C_a1 * F_d * V_soln_1


@equation(M29.section("12.6.1, Note"), "M_c", "µg")
def combined_mass(C_a: Expr, F_d: Expr, V_comb: Expr, p: Expr) -> Expr:
    """Eq. 29-2 and 29-3 in one, where a share p of each whole half was combined into V_comb ml, read as C_a µg/ml."""
    return C_a * F_d * V_comb / p


@equation(M29.section("12.1"), "F_a")
def aliquot_factor(V_soln_2: Expr, V_2B: Expr) -> Expr:
    """Sample Fraction 2 over Sample Fraction 2A, which is what aliquot 2B leaves of it. Both are in ml."""
    return V_soln_2 / (V_soln_2 - V_2B)


@equation(M29.eq("29-3"), "M_bh", "µg")
def back_half_mass(C_a2: Expr, F_d: Expr, F_a: Expr, V_a: Expr) -> Expr:
    """C_a2 is read in Fraction 2A, in µg/ml, and V_a is that fraction in ml. The method prints no F_d: it is 1
    unless the fraction was diluted to be read.
    """
    return C_a2 * F_d * F_a * V_a


@equation(M29.eq("29-4"), "M_t", "µg")
def total_mass(M_fh: Expr, M_fhb: Expr, M_bh: Expr, M_bhb: Expr) -> Expr:
    """M_fhb and M_bhb are the blank corrections of the two halves, in µg."""
    return (M_fh - M_fhb) + (M_bh - M_bhb)


@equation(M29.section("12.6.3, Note"), "A_fh", "µg")
def front_half_floor(k_A: Expr, S_f: Expr) -> Expr:
    """The Note calls it “A”. k_A is 1.4 µg/in², and S_f the area of the sample filter in in²."""
    return k_A * S_f


def allowed_correction(blank: Expr, floor: Expr, sample: Expr) -> Expr:
    """The Notes to Eq. 29-4 and 29-9: a blank up to the floor is used whole; above it, the greater of (I) the floor
    and (II) the lesser of the blank and 5 % of the sample. The floors are A_fh, 1 µg and, for mercury, 0.6 µg.
    """
    share = 0.05 * sample
    within = "The blank, {blank}, is not above the floor, {floor}, so all of it is allowed"
    above = "The blank, {blank}, is above the floor, {floor}, "
    of_floor = above + "and 5 % of the sample, {share}, is not, so the floor is allowed"
    of_blank = above + "but not above 5 % of the sample, {share}, so all of it is allowed"
    of_share = above + "and above 5 % of the sample, so that 5 % is allowed"
    return first_of(
        (blank <= floor, because(within, blank, blank=blank, floor=floor)),
        (share <= floor, because(of_floor, floor, blank=blank, floor=floor, share=share)),
        (blank <= share, because(of_blank, blank, blank=blank, floor=floor, share=share)),
        otherwise=because(of_share, share, blank=blank, floor=floor),
    )


# §12.7 Hg in source sample


@equation(M29.section("12.1"), "V_f", "ml")
def volume_analysed(V_al: Expr, F_d: Expr) -> Expr:
    """The fraction in an aliquot of V_al ml: 1 ml of a 50-fold dilution holds 0.02 ml of it."""
    return V_al / F_d


@equation(M29.eq("29-5"), "Hg_fh", "µg")
def mercury_in_fraction_1(Q_fh: Expr, V_f1B: Expr, V_soln_1: Expr) -> Expr:
    """Q_fh is the µg in the aliquot of Fraction 1B, V_f1B the ml analysed, V_soln,1 Analytical Fraction 1 in ml."""
    return Q_fh / V_f1B * V_soln_1


@equation(M29.eq("29-6"), "Hg_bh2", "µg")
def mercury_in_fraction_2(Q_bh2: Expr, V_f2B: Expr, V_soln_2: Expr) -> Expr:
    """Q_bh2 is the µg in the aliquot of Fraction 2B, V_f2B the ml analysed, V_soln,2 Sample Fraction 2 in ml."""
    return Q_bh2 / V_f2B * V_soln_2


@equation(M29.eq("29-7"), "Hg_bh3", "µg")
def mercury_in_fraction_3(Q_bh3: Expr, V_f3: Expr, V_soln_3: Expr) -> Expr:
    """For each of Fractions 3A, 3B and 3C: Q_bh3 is the µg in the aliquot, V_f3 the ml analysed, V_soln,3 its ml."""
    return Q_bh3 / V_f3 * V_soln_3


@equation(M29.eq("29-8"), "Hg_bh", "µg")
def back_half_mercury(Hg_bh2: Expr, Hg_bh3A: Expr, Hg_bh3B: Expr, Hg_bh3C: Expr) -> Expr:
    return Hg_bh2 + Hg_bh3A + Hg_bh3B + Hg_bh3C


@equation(M29.eq("29-9"), "Hg_t", "µg")
def total_mercury(Hg_fh: Expr, Hg_bh: Expr, Hg_b: Expr) -> Expr:
    """Printed as (Hg_fh − Hg_fhb) + (Hg_bh − Hg_bhb). Its Note limits Hg_fhb + Hg_bhb as one correction, Hg_b."""
    return (Hg_fh + Hg_bh) - Hg_b


# §12.8 Individual metal concentrations in stack gas


@equation(M29.eq("29-10"), "C_s", "mg/dscm")
def stack_concentration(M_t: Expr, V_m_std: Expr) -> Expr:
    """M_t is the metal in the train in µg (Hg_t for mercury), and V_m(std) the dry standard gas sampled in dscm."""
    return K_4 * M_t / V_m_std
