"""The demo: a simulated house, surveyed through the emulated kit like any real one."""

from paneprobe.demo.visit import demo_choice, demo_store, open_demo_kit, survey_demo_site

__all__ = ["demo_choice", "demo_store", "open_demo_kit", "survey_demo_site"]
