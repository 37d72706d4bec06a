"""The U-factor at rating conditions."""

from enum import StrEnum


class Rating(StrEnum):
    NFRC = "nfrc"
    EN673 = "en673"

    @property
    def label(self) -> str:
        return "NFRC 100" if self == Rating.NFRC else "EN 673"
