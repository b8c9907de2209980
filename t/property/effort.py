"""The sanitized build is slow, and slow to start, so it gets a part of the cases."""
import os

SANITIZED = os.environ.get("BUILD", "").endswith("/sanitized")


def cases(every):
    """All of the cases, or only the last: the one that reaches the most code."""
    return every[-1:] if SANITIZED else every


def some(every):
    """All of the cases, or every third."""
    return list(every)[::3 if SANITIZED else 1]


def share(count):
    """A number of texts, or a quarter of it."""
    return -(-count // 4) if SANITIZED else count
