"""What a chart shows, apart from how it is drawn: by matplotlib, or natively in Excel."""

from dataclasses import dataclass
from enum import Enum, auto

from projectionmanager.model.ages import Ages
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.sex import Sex

# Okabe and Ito's colours, which stay apart under colour blindness. Lines differ in dashes too.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#D55E00", "#56B4E9", "#8C7A00", "#777777")


class Stroke(Enum):
    LINE = auto()
    POINTS = auto()
    OPEN_POINTS = auto()


@dataclass(frozen=True, eq=False)
class Line:
    label: str
    x: FloatArray
    y: FloatArray
    stroke: Stroke = Stroke.LINE
    style: int | None = None  # keeps a line's look when others come and go
    names: tuple[str, ...] = ()  # written beside each point
    margin: FloatArray | None = None  # of each point's interval


@dataclass(frozen=True, eq=False)
class Band:
    label: str
    x: FloatArray
    low: FloatArray
    high: FloatArray
    style: int = 0


@dataclass(frozen=True, eq=False)
class LineChart:
    title: str
    x_label: str
    y_label: str
    lines: tuple[Line, ...]
    bands: tuple[Band, ...] = ()  # the widest first
    logarithmic: bool = False
    from_zero: bool = True


@dataclass(frozen=True, eq=False)
class Pyramid:
    title: str
    ages: Ages
    sexes: tuple[Sex, ...]
    counts: FloatArray  # [sex, age]
    label: str = ""
    outline: FloatArray | None = None  # another population of the same ages, to compare with
    outline_label: str = ""
    bands: FloatArray | None = None  # [lower95 lower80 upper80 upper95, sex, age]
    widest: float = 0  # holds the scale still while the year changes


@dataclass(frozen=True, eq=False)
class Ranking:
    title: str
    unit: str
    labels: tuple[str, ...]
    values: FloatArray


@dataclass(frozen=True, eq=False)
class Outlines:
    """Boundaries on a flat page. They stay as they are while a map's figures change."""

    labels: tuple[str, ...]
    shapes: tuple[FloatArray, ...]  # [point, x y], with a row of NaN after each ring
    borders: tuple[FloatArray, ...] = ()  # of the areas that hold them


@dataclass(frozen=True, eq=False)
class Map:
    title: str
    outlines: Outlines
    values: FloatArray  # NaN for an area with no figure
    breaks: tuple[float, ...]  # between the classes
    places: int = 0


Chart = LineChart | Pyramid | Ranking | Map
