"""Records what datetime.fromisoformat makes of some texts: python record.py > fromisoformat.json (Python 3.12)."""
import json
from datetime import datetime, timezone

DAYS = ["2024-01-05", "20240105", "2024-W01-5", "2024W015", "2020-W53-7", "2021-W53-1", "2024-W00-1", "2024-W01-8", "2024-W10", "2024W10", "20230229", "2024-0105", "0001-W01-1"]
TIMES = ["09", "0930", "093015", "09:30", "09:30:15,123", "093015.5", "09:30:15.1234567", "2530", "096000", "093060", "09:3015"]
ZONES = ["Z", "+02", "-0230", "+02:30:15", "-023015", "+02:30:15.5", "+24:00"]
TEXTS = [
    *DAYS,
    *(f"{day}T09:30" for day in DAYS),
    *(f"{day}{time}" for day in ["20240105T", "2024-01-05 ", "2024-01-05_"] for time in TIMES),
    *(f"20240105T{time}{zone}" for time in ["09", "09:30:15,123"] for zone in ZONES),
]


def answer(text):
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        return None
    moment = moment.astimezone(timezone.utc) if moment.tzinfo else moment
    return moment.replace(tzinfo=None).isoformat(timespec="milliseconds") + "Z"


print(json.dumps({text: answer(text) for text in TEXTS}, indent=2))
