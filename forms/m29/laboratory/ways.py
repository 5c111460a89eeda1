"""How each result is given: as the job's option says or, result by result, in another way."""

from core.declare import Choice, Expr, Rows, Table, Term, count, when
from forms.m29.rows import MERCURY_FRACTIONS, METALS_BUT_MERCURY
from forms.m29.scope import metals, options, with_mercury


class Way(Table):
    """`key` is that of the table of results."""

    def __init__(self, key: str, rows: Rows, usual: Choice, applies: Term, *, blank: bool) -> None:
        self.used = when(applies, options.blanks, False) if blank else applies
        super().__init__(f"{key}_way", "Given as", rows, per_run=not blank, applies=self.used)
        self.results_key, self.is_blank, self.usual = key, blank, usual
        ways = {"usual": "As the others", **usual.choices}
        self.given = Choice("Given as", ways, default="usual", applies=options.mixed, key=f"{key}.given")

    def is_(self, way: str, row: str | None = None) -> Expr:
        given = self.given.row(row) if row else self.given
        follows, own = (given.equals(self.given.word(key)) for key in ("usual", way))
        return when(options.mixed & ~follows, own, self.usual.is_(way))

    def in_any_row(self, way: str) -> Expr:
        return self.usual.is_(way) | when(options.mixed, count(self.given.is_(way)) > 0, False)


class Ways:
    """Of a run's samples, or of the reagent blanks."""

    def __init__(self, *, blank: bool) -> None:
        suffix = "_blank" if blank else ""
        self.front, self.back, self.combined = (
            Way(key + suffix, METALS_BUT_MERCURY, options.metals_basis, used & metals.analysed, blank=blank)
            for key, used in (("front", ~options.combined), ("back", ~options.combined), ("combined", options.combined))
        )
        self.mercury = Way(f"mercury{suffix}", MERCURY_FRACTIONS, options.mercury_basis, with_mercury, blank=blank)


run_ways = Ways(blank=False)
blank_ways = Ways(blank=True)
