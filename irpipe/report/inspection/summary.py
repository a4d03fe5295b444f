"""The answer of an inspection, in a few sentences."""

from collections import Counter

from irpipe.report.inspection import ranking
from irpipe.report.inspection.ranking import GRADES, Picture, ranked
from irpipe.results.findings import Conclusion
from irpipe.results.stored import ResultSet
from irpipe.results.wording import listed

_MOST_NAMES = 6
_MEANINGS = {
    ranking.TOO_COLD: "Unless the coldest spot is a window or a door, keep it free of furniture and have it looked at.",
    ranking.UNSURE: "The coldest spot looks like glass, a draught or a view outdoors. Check what it is.",
    ranking.TOO_HUMID: "The air was too humid for the coldest spot. Air the room more, or heat it more evenly.",
    ranking.UNDECIDED: "The coldest spot is too near a limit to tell. Its page says what would decide it.",
    ranking.SOUND: "The coldest spot is warm enough.",
    ranking.UNREAD: "The report says why.",
}


def summarise(results: ResultSet) -> list[Conclusion]:
    pictures, found = ranked(results), []
    for grade in GRADES:
        if own := [picture for picture in pictures if picture.grade == grade]:
            names = listed([_with_factor(picture) for picture in own], _MOST_NAMES)
            share = f"{len(own)} of {len(pictures)} picture{'s' * (len(pictures) > 1)}"
            text = f"{grade.label} ({share}): {names}. {_MEANINGS.get(grade) or _reasons(own)}".strip()
            found.append(Conclusion("verdict", text, None, grade.tone in ("bad", "open")))
    if doubts := [words for picture in pictures for words in picture.reservations]:
        counted = "; ".join(f"{words} ({doubts.count(words)})" for words in dict.fromkeys(doubts))
        count = sum(bool(picture.reservations) for picture in pictures)
        lead = "One verdict holds" if count == 1 else f"{count} verdicts hold"
        found.append(Conclusion("doubt", f"{lead} only with reservations: {counted}.", None, True))
    return found


def _reasons(pictures: list[Picture]) -> str:
    counts = Counter(picture.reason.rstrip(".") for picture in pictures if picture.reason)
    return " ".join(
        f"{reason} ({count})." if len(counts) > 1 else f"{reason}." for reason, count in counts.most_common(4)
    )


def _with_factor(picture: Picture) -> str:
    if picture.is_open_only_for_the_day:
        return f"{picture.name} (only at that day's humidity)"
    factor = picture.judged("f_Rsi") if picture.grade.tone in ("bad", "open") else None
    return picture.name + (f" (f_Rsi {factor.value:z.2f})".replace("-", "−") if factor else "")
