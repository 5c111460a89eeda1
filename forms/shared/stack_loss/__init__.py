"""Efficiency, heat output and CO by the stack-loss method of CSA B415.1."""

from forms.shared.stack_loss.constants import OAK_HYDRONIC
from forms.shared.stack_loss.results import StackLoss

__all__ = ["OAK_HYDRONIC", "StackLoss"]
