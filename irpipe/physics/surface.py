"""Heat exchange between a wall's face and its surroundings. Fluxes are W/m², positive into the face."""

import numpy as np

from irpipe.physics.arrays import ZERO_CELSIUS, Array, Values

STEFAN_BOLTZMANN = 5.670374419e-8
SURFACE_RESISTANCE = {"inside": 0.13, "outside": 0.04}  # m² K/W, ISO 6946, horizontal heat flow
CONVECTION = {"inside": 2.5, "outside": 20.0}  # W/(m² K), likewise


def radiative_flux(surface: Values, reflected: Values, emissivity: Values) -> Array:
    """q = ε σ (Tr⁴ − Ts⁴), for a grey face in surroundings whose mean radiant temperature is Tr.

    >>> round(float(radiative_flux(19.0, 20.0, 0.9)), 2)
    5.12
    """
    return np.asarray(emissivity * STEFAN_BOLTZMANN * ((reflected + ZERO_CELSIUS) ** 4 - (surface + ZERO_CELSIUS) ** 4))


def wind_convection(speed: Values) -> Array:
    """hc = 4 + 4v in W/(m² K), for a wind speed v in m/s near the face (following ISO 6946; up to about 10 m/s).

    >>> float(wind_convection(4.0))
    20.0
    """
    return np.asarray(4 + 4 * np.maximum(speed, 0))


def churchill_chu(surface: Values, air: Values, height: float) -> Array:
    """Mean hc of free convection on a vertical wall of this height in m, in still air from −20 to 40 °C.

    Nu = {0.825 + 0.387 Ra^(1/6) / [1 + (0.492/Pr)^(9/16)]^(8/27)}², for any Ra (Churchill and Chu 1975).

    >>> round(float(churchill_chu(17.0, 20.0, 2.5)), 1)
    2.1
    """
    film = (surface + air) / 2 + ZERO_CELSIUS
    conductivity, viscosity, prandtl = 0.0263 * (film / 300) ** 0.89, 15.89e-6 * (film / 300) ** 1.8, 0.71
    rayleigh = 9.81 / film * np.abs(air - surface) * height**3 * prandtl / viscosity**2
    nusselt = (0.825 + 0.387 * rayleigh ** (1 / 6) / (1 + (0.492 / prandtl) ** (9 / 16)) ** (8 / 27)) ** 2
    return np.asarray(nusselt * conductivity / height)
