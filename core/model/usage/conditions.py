"""Settings that change what a unit means, and so are named wherever that unit is shown."""

from typing import Unpack

from core.model.fields import Choice, EntryOptions, Input, Range


class StandardTemperature(Choice):
    """The temperature of a standard volume. In a form without one it is 20 °C (68 °F)."""

    def __init__(self, label: str, **options: Unpack[EntryOptions]) -> None:
        choices = {"20": "20 °C (68 °F)", "25": "25 °C (77 °F)", "0": "0 °C (32 °F)"}
        super().__init__(label, choices, default="20", **options)


class ReferenceLevel(Input):
    """The share of a gas to which results are corrected. A text that says "reference O₂" is shown with "7 % O₂"."""

    def __init__(
        self,
        symbol: str,
        label: str,
        gas: str,
        *,
        usual: float,
        below: float,
        plausible: Range,
        **options: Unpack[EntryOptions],
    ) -> None:
        super().__init__(symbol, label, "% vol", default=usual, at_least=0, below=below, plausible=plausible, **options)
        self.gas = gas
