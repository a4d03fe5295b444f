"""Invented files in each vendor's layout. In all of them the wall reads 20 °C and then -5 °C, ten minutes apart from
09:00 on 13 February 2025, and a third reading has failed."""

LABVIEW_HEAD = (
    "LabVIEW Measurement\t\nWriter_Version\t2\nSeparator\tTab\nDate\t2025/02/13\nTime\t08:00:00\n"
    "***End_of_Header***\t\n\t\n"
)


def labview_segment(rows, time="09:00:00,0000000000000000001", origin="0,0E+0"):
    return (
        f"Channels\t1\t\nSamples\t1\t\nDate\t2025/02/13\t\nTime\t{time}\t\nY_Unit_Label\tDeg C\t\nX_Dimension\tTime\t\n"
        f"X0\t{origin}\t\nDelta_X\t600,000000\t\n***End_of_Header***\t\t\nX_Value\twall\tComment\n{rows}"
    )


# name: (format, the wall's channel, encoding, text)
SAMPLES = {
    "dataTaker": (
        "dataTaker CSV", "wall", "utf-8-sig",
        '"Timestamp","TZ","wall (degF)","q (W/m^2)"\n2025/02/13 09:00:00.000,n,68,1\n'
        "2025/02/13 09:10:00.000,n,23,2\n2025/02/13 09:20:00.000,n,OverRange,3\n",
    ),
    "dataTaker capture": (
        "dataTaker CSV", "wall A", "ascii",
        'DT80> "Timestamp","TZ","wall  A (degC)","x (status)"\r\n2025/02/13 09:00:00.000,n,20,NotYetSet\r\n'
        "2025/02/13 09:10:00.000,n,-5,NotYetSet\r\n2025/02/13 09:20:00.000,n,UNDERRANGE,NotYetSet\r\n"
        "Unload complete.\r\n",
    ),
    "dataTaker schedules": (
        "dataTaker CSV", "wall", "ascii",
        '"Timestamp","TZ","battery (V)","wall (degC)"\n2025/02/13 09:00:00.000,n,12\n2025/02/13 09:20:00.000,n,12\n'
        "2025/02/13 09:00:00.000,n,,20\n2025/02/13 09:10:00.000,n,,-5\n",
    ),
    "dataTaker converted": (
        "text table", "wall", "ascii",
        '\nTimestamp, wall (degC), a name cut at 24 chars (\n"13/02/2025, 09:00:00", 20.0, 1\n'
        '"13/02/2025, 09:10:00", -5.0, RefError\n"13/02/2025, 09:20:00", 3276.7, 1\n',
    ),
    "TOA5": (
        "Campbell TOA5", "T(1)", "ascii",
        '"TOA5","site","CR1000","1","OS","CPU:a.cr1","2","Table"\n"TIMESTAMP","RECORD","T(1)","T(2)"\n'
        '"TS","RN","Deg C","C"\n"","","Avg","Smp"\n"2025-02-13 09:00:00",0,20,"NAN"\n'
        '"2025-02-13 09:10:00.0",1,-5,1\n"2025-02-13 09:20:00",2,-7999,1\n',
    ),
    "HOBOware": (
        "Onset HOBO", "Temp (wall)", "utf-8-sig",
        '"Plot Title: a"\n"#","Date Time, GMT+01:00","Temp, °F (LGR S/N: 12345678, SEN S/N: 12345678, LBL: wall)",'
        '"Stopped (LGR S/N: 12345678)"\n1,02/13/25 09:00:00 AM,68.000,\n2,02/13/25 09:05:11 AM,,Logged\n'
        "3,02/13/25 09:10:00 AM,23.000,\n4,02/13/25 09:20:00 AM,-888.88,\n",
    ),
    "HOBOware with details": (
        "Onset HOBO", "Temp", "utf-8",
        "#,Date,Time,RH (%) LGR S/N: 1234567,  #1234567,Temp (°C) LGR S/N: 1234567,  #1234567,End Of File\n"
        "1,02/13/25,09:00:00.0,50 5,20 000,,Details\n2,02/13/25,09:10:00.0,50 5,(5 000),,Samples: 21,723\n"
        "3,02/13/25,09:20:00.0,50 5,,Logged\n",
    ),
    "HOBOware classic": (
        "Onset HOBO", "Temp", "utf-8",
        "Date Time\tTemp (°C)  #1234567\tRH (%)\tHost Connected\n02/13/25 09:00:00.0\t20,000\t5\t\n"
        "02/13/25 09:10:00.0\t5,000-\t5\t\n02/13/25 09:20:00.0\t\t5\tLogged\n",
    ),
    "HOBOmobile": (
        "Onset HOBO", "Temp", "ascii",
        'Serial Number:123 --\n\nDate Time - GMT +01:00,"Temp, (*F)","RH, (%)",Button Down,EOF,\n'
        "2025-02-13 09:00:00,68,5, , ,\n2025-02-13 09:10:00,23,5, , ,\n2025-02-13 09:20:00, ,5, , ,\n",
    ),
    "PicoLog": (
        "PicoLog", "wall Ave.", "ascii",
        '"","wall Last (C)","wall Ave. (C)"\n"1739437200","1","20.00"\n"1739437800","1","-5.00"\n"1739438400","1",""\n',
    ),
    "BenchVue": (
        "Keysight BenchVue", "101", "utf-8",
        "Model;DAQ970A\nChannels;Name;NPLC\n101;;1\n102;;1\n\n"
        "Scan Sweep Time (Sec);Scan Number;101Time (Sec);101 (°C)\n"
        "13/02/2025 09:00:00,000;1;13/02/2025 09:00:00,040;2,0E+01\n"
        "13/02/2025 09:10:00,000;2;13/02/2025 09:10:00,040;-5,0E+00\n"
        "13/02/2025 09:20:00,000;3;13/02/2025 09:20:00,040;9,9E+37\n",
    ),
    "BenchLink": (
        "Keysight BenchLink", "101 <wall>", "utf-16",
        "Name:,Data\nAcquisition Date:,2/13/2025 9:00:00 AM\nChannel,Name,Function\n101,wall,Temp (Type K)\n"
        "Scan  Control:,Start Action:,Immediately\nScan,Time,101 <wall> (C),Alarm 101\n1,2/13/2025 09:00:00:000,20,0\n"
        "2,2/13/2025 09:10:00:000,-5,0\n3,2/13/2025 09:20:00:000,-9.9E+37,0\n",
    ),
    "LabVIEW without X": (
        "LabVIEW LVM", "wall", "cp1252", LABVIEW_HEAD + labview_segment("\t20,0\n\t-5,0\tok\n\tNaN\n\t1\n"),
    ),
    "LabVIEW segments": (
        "LabVIEW LVM", "wall", "cp1252",
        LABVIEW_HEAD + labview_segment("0,0\t20,0\n") + "\t\n***Start_Special***\n7\t7\n***End_Special***\n"
        + labview_segment("600,0\t-5,0\n1200,0\tNaN\n", "09:10:00", "6,0E+2"),
    ),
    "Graphtec": (
        "Graphtec", "CH1", "ascii",
        'Vendor,"GRAPHTEC Corporation"\nModel,"GL820"\nStart time,2025-02-13,09:00:00\nAMP settings\n'
        'CH,Signal name,Input,Range,Span,,\nCH1,"wall",TEMP,TC_K,+100.0,-100.0,degC\nData\n'
        "Number,Date&Time,ms,CH1,CH2,Alarm1-10,AlarmOut\nNO.,Time,ms,degC,mV,A1234567890,A1234\n"
        "1,2025/02/13 09:00:00,0,+  20.0,+++++++,LLLLLLLLLL,LLLL\n"
        "2,2025/02/13 09:10:00,0,-   5.0,+1.0,LLLLLLLLLL,LLLL\n"
        "3,2025/02/13 09:20:00,0, BURNOUT,+1.0,LLLLLLLLLL,LLLL\n",
    ),
    "Graphtec in Japanese": (
        "Graphtec", "CH1", "cp932",
        'ベンダ,"GRAPHTEC Corporation"\nモデル,"GL240"\nアンプ設定\nCH1,"壁",TEMP,+100.0\n測定値\n'
        '番号,日付 時間,ms,CH1,アラーム出力\n'
        "NO.,Time,ms,ﾟC,A1234\n1,2025/02/13 09:00:00,0,+20.0,LLLL\n2,2025/02/13 09:10:00,0,-5.0,LLLL\n"
        "3,2025/02/13 09:20:00,0,++++++++,LLLL\n",
    ),
    "ALMEMO": (
        "ALMEMO", "M01", "latin-1",
        '"ALMEMO";"RANGE:";"Volt";"NiCr"\n"5690";"LIM-MAX:";10;100\nDATE:;TIME:;"M00: V";"M01: °C"\n'
        "13.02.25;09:00:00;+1,5\n;09:00:00;;+20,0\n;09:10:00;+1,5;-5,0\n;09:20:00;+1,5;- - -\n",
    ),
}  # fmt: skip
