"""The former home of `slotwise.files`."""

from slotwise.files import *  # noqa: F403
