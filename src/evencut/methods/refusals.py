"""The words in which a method declines a constraint."""

from evencut.problem import Problem


def plain_only(problem: Problem) -> str | None:
    """The refusal of a method that knows one capacity, and nothing else about a part."""
    if problem.is_plain:
        return None
    return f"cannot honour {' and '.join(problem.constraint_names)} as given; use auto or cpsat"
