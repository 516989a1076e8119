from collections.abc import Callable

Progress = Callable[[str, int, int | None], None]
"""Called now and then with what is going on, how much is done, and of how much if known."""
