"""Time zones: Python's objects, and the names by which the engine knows them."""

from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError


def zone_named(name: str | None) -> tzinfo | None:
    """From a name, or an offset like +02 or UTC+05:30."""
    if name is None:
        return None
    offset = name.removeprefix("UTC")
    if offset[:1] in ("+", "-"):
        return datetime.fromisoformat(f"2000-01-01T00:00{offset}").tzinfo
    return ZoneInfo(name) if _is_known(name) else UTC


@cache
def _is_known(name: str) -> bool:
    try:
        ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        return False
    return True


def place_of(zone: tzinfo | None) -> str | None:
    """A name like Europe/Berlin, from a zone of zoneinfo, pytz or dateutil."""
    for attribute in ("key", "zone", "_filename"):
        name = getattr(zone, attribute, None)
        # dateutil tells only the path of the zone's file.
        if isinstance(name, str) and _is_known(name := name.rpartition("zoneinfo/")[2]):
            return name
    return None


def _fixed_offset(zone: tzinfo) -> timedelta | None:
    """Only a zone whose offset never changes can tell it without a date."""
    try:
        return zone.utcoffset(None)
    except (AttributeError, TypeError):
        return None


def name_of(zone: tzinfo) -> str | None:
    """Its place, or else its fixed offset. A label like CEST is neither."""
    if place := place_of(zone):
        return place
    offset = _fixed_offset(zone)
    return None if offset is None else str(timezone(offset))


def polars_name_of(zone: tzinfo) -> str:
    """polars knows fixed offsets only by the hour, and shows other instants in UTC."""
    if place := place_of(zone):
        return place
    hours, rest = divmod(_fixed_offset(zone) or timedelta(0), timedelta(hours=1))
    return "UTC" if rest or not hours else f"Etc/GMT{-hours:+}"
