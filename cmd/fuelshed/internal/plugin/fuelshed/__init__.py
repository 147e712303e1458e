"""Fuelshed's algorithms for QGIS. They hold no rule of their own: the program fuelshed does the work."""

from .provider import Plugin


def classFactory(iface: object) -> Plugin:
    return Plugin()
