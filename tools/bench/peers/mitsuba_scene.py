"""Prepares a Mitsuba 3 scene file for a race: both programs read the same copy, with a small film and a box filter."""

import math
import re
from pathlib import Path
from xml.etree import ElementTree

PIXELS = 256 * 144


def small_copy(source: Path, work: Path, spp: int) -> Path:
    """It keeps the shape of the frame, and finds its meshes and textures beside the source."""
    tree = ElementTree.parse(source)
    scene = tree.getroot()
    defaults = {default.attrib["name"]: default.attrib["value"] for default in scene.findall("default")}
    sensor = scene.find("sensor")
    if sensor is None:
        raise ValueError(f"{source} has no sensor of its own")

    def side(name: str, usual: int) -> int:
        setting = sensor.find(f"film/integer[@name='{name}']")
        text = str(usual) if setting is None else setting.attrib["value"]
        return int(re.sub(r"\$(\w+)", lambda match: defaults[match[1]], text))

    width, height = side("width", 768), side("height", 576)
    scale = math.sqrt(PIXELS / (width * height))
    for old in [*sensor.findall("film"), *sensor.findall("sampler")]:
        sensor.remove(old)
    film = ElementTree.SubElement(sensor, "film", type="hdrfilm")
    ElementTree.SubElement(film, "rfilter", type="box")
    sampler = ElementTree.SubElement(sensor, "sampler", type="multijitter")
    numbers = [(film, "width", width * scale), (film, "height", height * scale), (sampler, "sample_count", spp)]
    for parent, name, value in numbers:
        ElementTree.SubElement(parent, "integer", name=name, value=str(round(value)))
    scene.insert(0, ElementTree.Element("path", value=str(source.resolve().parent)))
    tree.write(work / "scene.xml")
    return work / "scene.xml"


def name_of(source: Path) -> str:
    """Collections keep each scene in a folder, under one name."""
    return source.resolve().parent.name if source.stem.startswith("scene") else source.stem
