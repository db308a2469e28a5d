"""Every change of state: lock, guard, write and event, in one transaction."""
