"""Lines of a drafted study, with their comments in one column."""

_COMMENT_COLUMN = 50


def line(indent: int, text: str, comment: str = "", on: bool = True) -> str:
    """A line that is not `on` is commented out."""
    code = " " * indent + ("" if on else "# ") + text
    return f"{code:<{_COMMENT_COLUMN}} # {one_line(comment)}" if comment else code


def one_line(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)
