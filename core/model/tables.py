"""Tables: fields that share their rows, once for the job or once for each run."""

from typing import TypeVar

from core.errors import DeclarationError
from core.model.expr import Field, Term, expr
from core.model.rows import ONE_ROW, OpenRows, Rows

SomeField = TypeVar("SomeField", bound=Field)


class Table:
    """Declare fields in the class body or, for a table that is used more than once, in `__init__`.

    A field's stored key is the table's key, a dot and its attribute's name. To hold a field of another table
    in an attribute is harmless: it stays where it was declared.
    """

    def __init__(
        self,
        key: str,
        title: str,
        rows: Rows = ONE_ROW,
        *,
        per_run: bool = False,
        applies: Term | None = None,
        note: str = "",
    ) -> None:
        self.key = key
        self.title = title
        self.rows = rows
        self.per_run = per_run or (isinstance(rows, OpenRows) and rows.per_run)
        self.applies = None if applies is None or applies is True else expr(applies)
        self.note = note
        self.fields: list[Field] = []
        for owner in reversed(type(self).__mro__):
            for name, value in vars(owner).items():
                if isinstance(value, Field):
                    setattr(self, name, value)

    def __setattr__(self, name: str, value: object) -> None:
        if isinstance(value, Field) and not hasattr(value, "table"):
            if name in vars(self):
                raise DeclarationError(f"{self.key}.{name} is taken: give the field another name")
            value.table = self
            value.key = value.key or f"{self.key}.{name}"
            self.fields.append(value)
        super().__setattr__(name, value)

    def add(self, name: str, field: SomeField) -> SomeField:
        """Declare a field later, or in a loop."""
        setattr(self, name, field)
        return field
