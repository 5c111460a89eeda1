"""Efficiency, heat output and CO by the stack-loss method of CSA B415.1."""

from forms.shared.stack_loss.results import OAK_HYDRONIC, StackLoss

__all__ = ["OAK_HYDRONIC", "StackLoss"]
