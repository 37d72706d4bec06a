"""Writes weather files in the EPW layout."""

from datetime import datetime, timedelta


def write_epw(path, weather, per_hour=1, encoding="latin-1"):
    """`weather` is a temperature and a wind for each record, from the start of a leap year."""
    lines = [
        "LOCATION,Münster,NW,DEU,test,0,52.0,7.6,1.0,60.0",
        'COMMENTS 1,"an unclosed quote',
        f"DATA PERIODS,1,{per_hour},Data,Monday, 1/ 1,12/31",
    ]
    for index, (t, wind) in enumerate(weather):
        at = datetime(2024, 1, 1) + timedelta(hours=index // per_hour)
        stamp = f"{at.year},{at.month},{at.day},{at.hour + 1},{60 // per_hour * (index % per_hour)}"
        lines.append(f"{stamp},?9?9,{t},-3.0,70,101000,{'0,' * 10}180,{wind}{',0' * 13}")
    path.write_text("\r\n".join(lines) + "\r\n", encoding=encoding)
    return path
