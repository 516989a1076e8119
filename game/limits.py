"""Sizes past which partlab refuses at once rather than run out of memory."""

MAX_VERTICES = 2**24
MAX_FILE_BYTES = 2**30
MAX_LINE_BYTES = 2**20
MAX_LABEL = 10_000
MAX_REQUESTS = 10**8
MAX_ALPHA = 10**6
