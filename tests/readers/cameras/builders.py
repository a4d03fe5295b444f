"""Small simulated camera files, built from the formats' layouts and not from the readers."""

import io
import json
import struct
import zipfile
from datetime import datetime

import numpy as np
import tifffile
from PIL import Image

from simulation.flir_writer import fff_block, flir_jpeg

TIME = datetime(2025, 2, 11, 11, 30, 15)
ROWS, COLUMNS = 24, 32
# No two pixels are alike, so a turned, flipped or sheared frame cannot pass for it.
WALL = 12 + 0.25 * np.arange(COLUMNS) + 0.37 * np.arange(ROWS)[:, None]
FLUKE_A, FLUKE_B, FLUKE_C = 0.25, 50.0, 3000.0


def picture(kind="JPEG", size=(COLUMNS, ROWS), mode="RGB", **options):
    buffer = io.BytesIO()
    Image.new(mode, size, "white").save(buffer, kind, **options)
    return buffer.getvalue()


def exif(make="", *, gps=False):
    block = Image.Exif()
    block[0x010F] = make
    block.get_ifd(0x8769)[0x9003] = f"{TIME:%Y:%m:%d %H:%M:%S}"
    if gps:
        block.get_ifd(0x8825).update({1: "N", 2: (43.0, 46.0, 11.0), 27: b"SECRET-PLACE"})
    return block


def jpeg_with(*segments, **options):
    plain = picture(**options)
    joined = b"".join(struct.pack(">BBH", 0xFF, marker, len(data) + 2) + data for marker, data in segments)
    return plain[:2] + joined + plain[2:]


def fff(temperatures=WALL, **settings):
    return fff_block(temperatures, **{"time": TIME, "emissivity": 0.9, "reflected_temperature": 5.0} | settings)


def flir(temperatures=WALL, **settings):
    return flir_jpeg(fff(temperatures, **settings), picture())


def tofo(temperatures=WALL, original_emissivity=0.9):
    counts = np.rint((temperatures + 101) * 65535 / 1102).astype("<u2")
    groups = {
        "ActiveMeasRange": {"Bottom": struct.pack("<f", 243.15), "Top": struct.pack("<f", 373.15)},
        "Future": {"Unknown": b"abc"},
        "DeviceInfo": {"DeviceName": struct.pack("<I", 9) + b"testo 872"},
        "Environment": {
            "EmissivityValue": struct.pack("<f", 0.9),
            "EmissivityValueOriginal": struct.pack("<f", original_emissivity),
            "ReflectedTemperature": struct.pack("<f", 278.15),
        },
        "FileInfo": {"DateTime": struct.pack("<Q", int((TIME - datetime(1970, 1, 1)).total_seconds()))},
        "Images": {
            "Ir": struct.pack("<6I", 2, *counts.shape, 2, 1, 2) + counts.tobytes(),
            "Vis": struct.pack("<I", len(picture())) + picture(),
        },
    }
    schema = '\n<group name="BmtMetaData">'
    for group, items in groups.items():
        listed = "".join(f'<item name="{name}" type="any" size="{len(value)}" />' for name, value in items.items())
        schema += f'<group name="{group}">{listed}</group>'
    schema += "</group>"
    data = b"".join(value for items in groups.values() for value in items.values())
    header = f'<ToFo version="1.0.1"><xml size="{len(schema)}" /><data size="{len(data)}" endianness="little" /></ToFo>'
    return picture() + (header + schema + "\n").encode() + data


def bmt_record(tag, payload, length=None):
    return struct.pack("<II", tag, len(payload) if length is None else length) + payload


def bmt_with(*records):
    data = picture("BMP") + b"".join(records)
    return data[:2] + struct.pack("<I", len(data)) + data[6:]


def bmt(temperatures=WALL, reverse=False):
    settings = struct.pack("<x6f9xf2H16x", 5.0, 10, 50, 20, -20, 100, 0.9, *temperatures.shape[::-1])
    records = [
        bmt_record(0, settings),
        bmt_record(1, temperatures.astype("<f4").tobytes()),
        bmt_record(6, struct.pack("<Q", int((TIME - datetime(1601, 1, 1)).total_seconds()) * 10**7)),
        bmt_record(7, bytes(4) + "testo 882".encode("utf-16-le") + bytes(14)),
        bmt_record(2, picture("BMP")),
    ]
    return bmt_with(*(records[::-1] if reverse else records))


def sized_grid(temperatures=WALL):
    return struct.pack("<II", *temperatures.shape[::-1]) + temperatures.astype("<f4").tobytes()


def varint(value):
    value %= 2**64
    return bytes([value & 0x7F | 0x80]) + varint(value >> 7) if value > 0x7F else bytes([value])


def protobuf(*fields):
    encoders = {
        int: lambda number, value: varint(number << 3) + varint(value),
        float: lambda number, value: varint(number << 3 | 5) + struct.pack("<f", value),
        bytes: lambda number, value: varint(number << 3 | 2) + varint(len(value)) + value,
    }
    return b"".join(encoders[type(value)](number, value) for number, value in fields)


def fluke_counts(share=0.9):
    signal = np.polyval([FLUKE_A, FLUKE_B, FLUKE_C], WALL)
    return np.rint(share * signal + (1 - share) * np.polyval([FLUKE_A, FLUKE_B, FLUKE_C], 5.0))


def fluke_members(transmission=1.0):
    """The image is taken in the second of two ranges."""
    pieces = [protobuf((1, low), (3, FLUKE_C), (4, FLUKE_B), (5, FLUKE_A)) for low in (-30.0, 18.0)]
    other = protobuf((9, protobuf((1, -30.0), (3, 100.0), (4, 5.0), (5, 0.01))))
    table = protobuf((1, 1), (5, -20.0), (6, 80.0), *((9, piece) for piece in [*pieces, b""]))
    properties = {
        "IRPROP_THERMAL_IMAGER_MODEL": '"Ti400"',
        "IRPROP_THERMAL_IMAGE_CAPTURE_DATE_TIME": "2000-01-01 00:00:00",
    }
    clock = (1000 * (3600 * TIME.hour + 60 * TIME.minute + TIME.second), TIME.day, TIME.month, TIME.year)
    time = protobuf(*((field, 2 * value) for field, value in enumerate(clock, 1)))
    image = protobuf((1, 1), (3, time), (4, 2 * COLUMNS), (5, 2 * ROWS + 2), (10, 0.9), (11, 5.0), (12, transmission))
    return {
        "Images/Main/IRImageInfo.gpbenc": image,
        "Images/Main/IR.data": bytes(2 * COLUMNS) + fluke_counts(0.9 * transmission).astype("<u2").tobytes(),
        "Images/Main/028001E0.jpg": picture(),
        "CalibrationData.gpbenc": protobuf((3, other), (3, table)),
        "ImageProperties.json": json.dumps(properties).encode("utf-16"),
    }


def fluke_rex_members(temperatures=WALL):
    tenths = b"".join(varint(round(value * 10)) for value in temperatures.ravel())
    return {
        "Images/Main/IRImageInfo.gpbenc": protobuf((4, 2 * COLUMNS), (5, 2 * ROWS), (10, 0.9), (11, 5.0)),
        "CalTempDataRex.gpbenc": protobuf((4, protobuf((11, tenths)))),
    }


def archive(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as file:
        for name, data in members.items():
            file.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, 1)
    return buffer.getvalue()


def fluke_older(pixel_block=0x17):
    pieces = (struct.pack(">2h3f", *ends, FLUKE_A, FLUKE_B, FLUKE_C) for ends in ((-700, 4000), (4000, 9000)))
    blocks = {
        0x03: bytes(20) + "Fluke\0Ti25\0".encode("utf-16-be"),
        0x16: struct.pack(">4HI", 1, 2, 2, 16, 0) + b"\xf8\x00" * 4,
        0x44: struct.pack(">32x2fH", -30, 370, 2) + b"".join(pieces),
        0x40: struct.pack(">2f", 5.0, 0.9),
        pixel_block: struct.pack(">4H4x", 1, ROWS, COLUMNS, 16) + fluke_counts().astype(">u2").tobytes(),
    }
    directory = b"".join(struct.pack(">HI", kind, len(block)) for kind, block in blocks.items())
    return struct.pack(">2H4xH", 1, 1, len(blocks)) + directory + b"".join(blocks.values())


def irb(temperatures=WALL, compression=0, images=1, emissivity=1.0):
    """Entry n of the table is 220 + n / 2 kelvin, except for filler at its cold end."""
    table = 220 + np.arange(256) / 2
    table[:20] = np.arange(20) % 7
    block = bytearray(1728)
    struct.pack_into("<4H16x3f", block, 0, 2, compression, COLUMNS, ROWS, emissivity, 2.0, 278.15)
    struct.pack_into("<256f", block, 60, *table)
    struct.pack_into("12s", block, 1226, b"VARIOCAM")
    struct.pack_into("<d", block, 1624, (TIME - datetime(1899, 12, 30)).total_seconds() / 86400)
    block += np.rint((temperatures + 273.15 - 220) * 2 * 256).astype("<u2").tobytes()
    entries = [(2, 0, 0), *[(1, 64 + 32 * (images + 1), len(block))] * images]
    header = struct.pack("<25sII31x", b"\xffIRB\0VARIOCAM", 64, len(entries))
    return header + b"".join(struct.pack("<I8xII12x", *entry) for entry in entries) + block


def irg(magic=b"\xca\xac", flag=0, per_kelvin=16):
    header = struct.pack("<2sHI2HB9xI4xI", magic, 128, WALL.size, ROWS, COLUMNS, flag, len(picture()), 9000)
    counts = np.rint((WALL + 273.15) * per_kelvin).astype("<u2")
    return header.ljust(128, b"\0") + bytes(WALL.size) + counts.tobytes() + picture()


def infiray_jpeg(temperatures=WALL, declared=(COLUMNS, ROWS), tags=None):
    plane = np.rint((temperatures + 273.15) * 64).astype("<u2").tobytes()
    header = struct.pack("<4x6s22xQ8xQ2x2H2xQ8x", b"IJPEG", len(plane), len(plane), *declared, len(plane))
    planes = bytes(len(plane)) + plane + bytes(len(plane))
    pieces = [(0xE3, planes[start : start + 65000]) for start in range(0, len(planes), 65000)]
    return jpeg_with(
        (0xE2, header), *pieces, (0xE5, struct.pack("<5f", 20, 1, 0.9, 0.5, 25)), exif=exif() if tags is None else tags
    )


def hti():
    size = struct.pack("<HH", COLUMNS, ROWS)
    trailer = struct.pack("<I20s20s20s24xI24x", 112, b"HT-04D", b"2.5.1", f"{TIME:%Y/%m/%d-%H:%M:%S}".encode(), 90)
    tenths = np.rint(WALL * 10).astype("<i2").tobytes()
    return picture() + picture() + size + tenths + size + bytes(WALL.size) + trailer


def tiff(*pages, **options):
    buffer = io.BytesIO()
    with tifffile.TiffWriter(
        buffer, **{key: options.pop(key) for key in ("byteorder", "bigtiff") if key in options}
    ) as file:
        for page in pages or [WALL.astype("f4")]:
            file.write(page, **options)
    return buffer.getvalue()


def libtiff(*pages, **options):
    buffer, images = io.BytesIO(), [Image.fromarray(page) for page in pages or [WALL.astype("f4")]]
    images[0].save(buffer, "TIFF", save_all=len(images) > 1, append_images=images[1:], **options)
    return buffer.getvalue()


# name: (the file, half of its temperature step in K)
SAMPLES = {
    "flir_raw.jpg": (flir(), 0.004),
    "flir_png.jpg": (flir(payload="png"), 0.004),
    "flir.fff": (fff(order="<"), 0.004),
    "flir.csq": (fff(payload="jpeg-ls"), 0.004),
    "testo_872.bmt": (tofo(), 0.009),
    "testo_882.bmt": (bmt(), 1e-5),
    "testo_890.bmt": (bmt_with(bmt_record(28, sized_grid())), 1e-5),
    "fluke.is2": (archive(fluke_members()), 0.011),
    "fluke_rex.is2": (archive(fluke_rex_members()), 0.051),
    "fluke_older.is2": (fluke_older(), 0.011),
    "infratec.irb": (irb(), 0.001),
    "infiray.irg": (irg(), 0.032),
    "infiray.jpg": (infiray_jpeg(), 0.008),
    "hti.jpg": (hti(), 0.051),
    "plain.tiff": (tiff(), 1e-5),
    "deflate.tiff": (tiff(compression="zlib", rowsperstrip=7), 1e-5),
    "lzw.tiff": (libtiff(compression="tiff_lzw"), 1e-5),
}
