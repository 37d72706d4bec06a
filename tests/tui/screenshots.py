"""Draws the pictures of the screens in docs/images: python -m tests.tui.screenshots"""

import asyncio
from pathlib import Path

import matplotlib
from PIL import Image, ImageDraw, ImageFont

from paneprobe.launch import Launch
from paneprobe.tui.theme import PALETTE
from tests.tui.driver import TERMINAL, instrument, sensors_stall_after

IMAGES = Path(__file__).parents[2] / "docs" / "images"
_FONTS = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
_CELL = (12, 23)
_ROOMY = (110, 32)  # the plots gain from a larger terminal
_BLOCK_SHARES = {"█": 1.0, "░": 0.3}


def picture(ui):
    """The screen as a terminal would draw it."""
    regular, bold = (
        ImageFont.truetype(_FONTS / f"DejaVuSansMono{weight}.ttf", 20) for weight in ("", "-Bold")
    )
    (columns, rows), (width, height) = ui.app.size, _CELL
    image = Image.new("RGB", (columns * width, rows * height))
    draw = ImageDraw.Draw(image)
    cells = []
    for row, strip in enumerate(ui.app.screen._compositor.render_strips()):
        characters = ((character, part.style) for part in strip for character in part.text)
        for column, (character, style) in enumerate(characters):
            ink, paper = (
                colour.get_truecolor() for colour in (style.color or style.bgcolor, style.bgcolor)
            )
            if style.reverse:
                ink, paper = paper, ink
            share = _BLOCK_SHARES.get(character, 0)
            fill = tuple(
                round(a * share + b * (1 - share)) for a, b in zip(ink, paper, strict=True)
            )
            x, y = column * width, row * height
            draw.rectangle((x, y, x + width, y + height), fill)
            if not share:
                cells.append(((x, y), character, tuple(ink), bold if style.bold else regular))
    for cell in cells:
        draw.text(*cell)
    return image.quantize(128)


def use_full_colour(app):
    app.register_theme(PALETTE)
    app.theme = PALETTE.name


async def main():
    async with instrument(Launch(demo=True)) as ui:
        use_full_colour(ui.app)
        await ui.press("enter")
        picture(ui).save(IMAGES / "placement.png", optimize=True)
        with sensors_stall_after(170):
            await ui.press("enter")
            await ui.pilot.resize_terminal(*_ROOMY)
            await ui.until("2:50")
            picture(ui).save(IMAGES / "live.png", optimize=True)
            await ui.pilot.resize_terminal(*TERMINAL)
        await ui.until("Result")
        picture(ui).save(IMAGES / "result.png", optimize=True)


if __name__ == "__main__":
    asyncio.run(main())
