"""The exit statuses of the commands. Of several studies, the greatest counts."""

PASSED, CHECK_FAILED, REFUSED, FAILED = range(4)
INTERRUPTED = 130


def of_verdict(passed: bool | None) -> int:
    return CHECK_FAILED if passed is False else PASSED
