"""A sanitized program is slow to start, so that build gets fewer processes."""
import os


def cases(every):
    """All of the cases or, on the sanitized build, the last: the one that reaches the most code."""
    return every[-1:] if os.environ.get("BUILD", "").endswith("/sanitized") else every
