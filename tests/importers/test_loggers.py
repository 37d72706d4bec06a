"""Each make's layout, in files written for these tests, and real exports where they are at hand."""

import csv

import pytest

from paneprobe.errors import InputError
from tests.importers.files import readings, table_of, times

TOA5 = """\
"TOA5","Hall","CR1000X","1","CR1000X.Std.06","CPU:glass.CR1X","7","Minute"
"TIMESTAMP","RECORD","Temp_C_Avg(1)","Temp_C_Avg(2)","WS_ms_Avg"
"TS","RN","Deg C","Deg F","meters/second"
"","","Avg","Avg","Avg"
"2026-01-15 23:59:00",7998,12.5,"NAN",2
"2026-01-15 24:00:00",7999,-7999,50,"INF"
"2026-01-16 00:01:00.5",8000,7999,32,3
"""

BENCHLINK = """\
Name:;Data 1/20/2026 14:00:00;;;;;;
Acquisition Date:;1/20/2026 2:00:00 PM;;;;;;
&Instrument:;34970A;Address:;GPIB0::9;Modules:;1;;
Total Channels:;4;;;;;;
Channel;Name;Function;Range;Scale;Gain;Offset;Label
101;T1;Temp (Type T);None;FALSE;1;0;C
102;T2;Temp (Type T);None;FALSE;1;0;C
103;;Temp (Type T);None;FALSE;1;0;C
104;;Temp (Type T);None;FALSE;1;0;C
105;;Temp (Type T);None;FALSE;1;0;C
Scan  Control:;Start Action:;Immediately;Stop Action:;User Terminated;;;
Scan;Time;101 <T1> (C);Alarm 101;102 <T2> (F);Alarm 102
1;1/20/2026 14:00:00:250;16,125;0;+9,9E+37;0
2;1/20/2026 14:00:02:250;-9,9E+37;0;41;0
"""


def test_toa5_has_its_names_on_row_2_and_its_units_on_row_3(tmp_path):
    table = table_of(tmp_path, TOA5)
    assert [column.name for column in table.columns][:3] == ["TIMESTAMP", "RECORD", "Temp_C_Avg(1)"]
    assert times(table) == ["2026-01-15T23:59:00", "2026-01-16T00:00:00", "2026-01-16T00:01:00"]
    assert readings(table, 2) == [7998, 7999, 8000]
    assert readings(table, 3) == [12.5, None, None]
    assert readings(table, 4) == [None, 10, 0]
    assert readings(table, 5) == [2, None, 3]
    assert not table.skipped
    assert "Temp_C_Avg(2) was read in Deg F" in table.notes[0].message


def test_a_daily_toa5_table_is_timed_by_its_first_column(tmp_path):
    table = table_of(
        tmp_path,
        '"TOA5","a","CR300","1","Std","CPU:a","1","Day"\n"TIMESTAMP","RECORD","T_Max","T_TMx"\n'
        '"TS","RN","furlongs","furlongs"\n"","","Max","TMx"\n'
        '"2026-01-15 00:00:00",0,5.5,"2026-01-14 13:10:00"\n'
        '"2026-01-16 00:00:00",1,6.5,"2026-01-15 14:20:00"\n',
    )
    assert times(table) == ["2026-01-15T00:00:00", "2026-01-16T00:00:00"]
    assert table.columns[2].unit_text == "furlongs"


def test_benchlink_settings_outnumbering_the_scans_are_not_readings(tmp_path):
    table = table_of(tmp_path, BENCHLINK, "utf-16")
    assert times(table) == ["2026-01-20T14:00:00", "2026-01-20T14:00:02"]
    assert table.timeline.seconds[0] % 1 == 0.25
    assert readings(table, 3) == [16.125, None]
    assert readings(table, 5) == [None, 5]


def test_hoboware_with_separate_date_event_rows_and_grouped_lux(tmp_path):
    table = table_of(
        tmp_path,
        '"Plot Title: 152"\n"#","Date","Time, GMT-05:00","Temp, °F (LGR S/N: 1, SEN S/N: 1)",'
        '"Intensity, Lux (LGR S/N: 1)","Stopped (LGR S/N: 1)"\n'
        '1,01/02/26,11:45:00 PM,50.000,"1,205.6",\n2,01/03/26,12:00:00 AM,41.000,"12,400",\n'
        "3,01/03/26,12:07:31 AM,,,Logged\n",
    )
    assert times(table) == ["2026-01-02T23:45:00", "2026-01-03T00:00:00", "2026-01-03T00:07:31"]
    assert table.timeline.offset[0] == -5 * 3600
    assert readings(table, 4) == [10, 5, None]
    assert readings(table, 5) == [1205.6, 12400, None]


def test_hoboconnect(tmp_path):
    table = table_of(
        tmp_path,
        "#,Date-Time (CET),Ch: 1 - Temperature   (°C) ,Host Connected\n"
        "1,01/15/2026 06:30:00,-888.88,\n2,01/15/2026 06:31:00,4.25,Logged\n",
    )
    assert table.timeline.offset[0] == 3600
    assert readings(table, 3) == [None, 4.25]


def test_lascar_writes_its_serial_number_on_the_first_row_only(tmp_path):
    table = table_of(
        tmp_path,
        "Hall,Time,Fahrenheit(°F),High Alarm,Humidity(%rh),Serial Number\r\n"
        "1,15/01/2026 06:30:00,68,90,45.5,010203040\r\n2,15/01/2026 06:35:00,59,90,46\r\n"
        "3,15/01/2026 06:40:00,50,90,46",
        "cp1252",
    )
    assert readings(table, 3) == [20, 15, 10]
    assert table.columns[4].unit.symbol == "%"


@pytest.mark.parametrize(
    ("content", "seconds"),
    [
        ('"","A Last (C)"\n"23:59:59","1.5"\n"24:00:01","2.5"\n', [86399, 86401]),
        ('"","A Ave. (C)"\n"0","1,5"\n"10","2,5"\n', [0, 10]),
        ("Time\tChannel 1\n( Minutes )\t( °C )\n\n0\t1.5\n2\t2.5\n", [0, 120]),
        ('"","A Last (C)"\n"1768458600","1.5"\n"1768458610","2.5"\n', [1768458600, 1768458610]),
    ],
)
def test_picolog_in_each_of_its_time_forms(tmp_path, content, seconds):
    table = table_of(tmp_path, content)
    assert table.timeline.seconds.tolist() == seconds
    assert readings(table, 2) == [1.5, 2.5]
    assert table.columns[1].unit.symbol == "°C"


def test_real_exports_give_their_known_values(shared, paneprobe_json):
    with (shared / "outside/expected.csv").open() as file:
        cases = list(csv.DictReader(file))
    assert cases
    for case in cases:
        found = paneprobe_json(
            "inspect", shared / "outside" / case["file"], *case["options"].split()
        )
        column = found["columns"][int(case["column"]) - 1]
        assert (found["rows"], found["first"]) == (int(case["rows"]), case["first"] or None), case
        assert (column["index"], column["count"]) == (int(case["column"]), int(case["count"])), case
        assert column["mean"] == pytest.approx(float(case["mean"]), abs=5e-5), case


def test_toa5_with_no_readings_or_no_times(tmp_path):
    top = '"TOA5","s","CR1000","1","Std.32","CPU:a.CR1","7","T"\n'
    top += '"RECORD","AirT"\n"RN","Deg C"\n"","Avg"\n'
    assert table_of(tmp_path, top + "0,20.5\n1,20.6\n").columns[1].name == "AirT"
    with pytest.raises(InputError, match="no rows"):
        table_of(tmp_path, top)
