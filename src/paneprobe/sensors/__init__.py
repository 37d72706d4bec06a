"""The probe kit: its profile, buses, drivers, acquisition and calibration."""
