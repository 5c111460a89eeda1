"""What Fluebook does where Method 29 is misprinted, ambiguous or silent."""

from core.declare import Interpretation

INTERPRETATIONS = (
    Interpretation(
        "§12.1, Eq. 29-3",
        "The first of the two symbols printed as F_d is the aliquot factor F_a: Sample Fraction 2 over what is left "
        "of it after aliquot 2B. A blank has volumes and an F_a of its own. The back half takes a dilution factor too.",
    ),
    Interpretation(
        "§12.6.3",
        "A correction is the blank, but no more than the greater of a floor and 5 % of the sample. The floor is "
        "1.4 µg for each square inch of filter in the front half, and 1 µg in the back half.",
    ),
    Interpretation(
        "§12.7.3",
        "Mercury is corrected once, on the total of its five fractions with non-detects counted in, with a floor "
        "of 0.6 µg.",
    ),
    Interpretation("§9.1.4", "The blank for Fraction 3B measures 133 ml and is calculated with 400 ml."),
    Interpretation("§12.1, V_f", "The volume of a mercury fraction that is analysed is the aliquot over its dilution."),
    Interpretation(
        "Non-detects",
        "A result marked “<”, below its known detection limit, or of zero or less is a non-detect. In a sample it "
        "counts as the option says; in a blank it corrects nothing. A total, average or verdict is marked ADL if no "
        "part is a non-detect, BDL if all are, and else DLL, and is shown with “<” unless it is ADL.",
    ),
    Interpretation(
        "A blank above its sample",
        "A correction comes only out of detected mass, so no half turns negative, unless the option says otherwise. "
        "A total that it takes under the detection limit keeps its value and is marked. It meets a limit only if the "
        "detection limit does too.",
    ),
    Interpretation("Other blanks", "Field, train and method blanks are reported, and never subtracted."),
    Interpretation(
        "§12.6.1, Note",
        "Where 1A and 2A are combined, each gives the same share p of its whole half. The mass is the reading times "
        "dilution and combined volume, over p, and the floor of its correction is the sum of the two halves' floors.",
    ),
    Interpretation(
        "Results in µg",
        "A mass that a laboratory reports for a fraction is taken as it is: no dilution is applied to it.",
    ),
    Interpretation(
        "§9.2",
        "Where the method sets no limit for a technique, the nearest one serves: a check standard by atomic absorption "
        "has the control sample's, every duplicate has 20 % from the average, and every spike 75 to 125 %.",
    ),
    Interpretation(
        "§9.2, §10.2",
        "A later repeat that is within its limit mends a failed check standard, control sample or duplicate. Only "
        "standard additions mend a failed spike or interference check. Duplicates under five detection limits are "
        "not held to 20 %.",
    ),
    Interpretation("§10.2, §10.3", "The method sets no figure for a curve's fit. A correlation under 0.995 fails."),
    Interpretation(
        "Field data",
        "Water measured in ml weighs 0.9982 g/ml, or 1 with the older constants. Where the mean of √Δp is not given, "
        "the root of the mean Δp stands for it. Constants and F factors that are printed for 68 °F are scaled to "
        "another standard by the absolute temperature.",
    ),
    Interpretation("Grains", "Grains follow from 7,000 to the pound, not from the rounded 0.0154 gr/mg."),
)
