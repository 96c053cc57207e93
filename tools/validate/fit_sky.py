"""Prints the coefficients that hold the `sky` light's brightness to the model of Hosek and Wilkie, as Mitsuba has it.

Run it with: tools/validate/python-with mitsuba mitsuba==3.9.1 fit_sky.py
"""

import itertools

import mitsuba as mi
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
MITSUBA_UNIT = 106.857  # of radiance, in Kaustik's units: the integral of the CIE's luminosity curve


def radiance(directions: Array, sun: Array, turbidity: float, **scales: float) -> Array:
    light = mi.load_dict({"type": "sunsky", "sun_direction": sun.tolist(), "turbidity": turbidity, **scales})
    ray = mi.SurfaceInteraction3f()
    values = []
    for direction in directions:
        ray.wi = (-direction).tolist()
        values.append(np.array(light.eval(ray)))
    return np.array(values) * MITSUBA_UNIT


def report(name: str, terms: list[list[float]], values: list[Array]) -> None:
    logs = np.log(values)
    coefficients = np.linalg.lstsq(np.array(terms), logs, rcond=None)[0]
    errors = abs(np.array(terms) @ coefficients - logs)
    print(f"// {name}: off by {errors.mean():.1%} on average, and {errors.max():.0%} at worst")
    for row in coefficients:
        print("{" + ", ".join(f"{number:.4f}f" for number in row) + "},")


def main() -> None:
    mi.set_variant("scalar_rgb")
    count = np.arange(300) + 0.5
    height, turn = count / len(count), count * np.pi * (3 - np.sqrt(5))
    dome = np.stack([np.sqrt(1 - height**2) * np.cos(turn), np.sqrt(1 - height**2) * np.sin(turn), height], axis=1)
    sun_radius = np.radians(0.5358 / 2)
    sky_terms, skies, sun_terms, suns = [], [], [], []
    for turbidity, degrees in itertools.product(np.linspace(1, 10, 10), (1, 3, 6, 10, 15, 22, 30, 40, 50, 65, 85)):
        sun = np.array([np.cos(np.radians(degrees)), 0, np.sin(np.radians(degrees))])
        haze = float(turbidity) / 10
        sky_terms.append([haze**i * np.sqrt(sun[2]) ** k for i in range(3) for k in range(4)])
        skies.append(radiance(dome, sun, float(turbidity), sun_scale=0.0).mean(axis=0))
        if degrees >= 6:
            air_mass = 1 / (sun[2] + 0.15 * (3.885 + degrees) ** -1.253)
            sun_terms.append([1, air_mass, air_mass * haze, air_mass * haze**4])
            # The disk darkens toward its rim, and has its mean radiance at about this distance from its centre.
            typical = sun + np.array([[0, 0.7 * sun_radius, 0]])
            suns.append(radiance(typical, sun, float(turbidity), sky_scale=0.0)[0] * np.pi * sun_radius**2)
    report("sky", sky_terms, skies)
    report("sun", sun_terms, suns)


if __name__ == "__main__":
    main()
