"""A table that sorts, copies to Excel, and takes typing and pasting where it is editable."""

import csv
import io
from collections.abc import Callable, Collection
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QFont, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QApplication,
    QHeaderView,
    QMenu,
    QTableView,
    QWidget,
)

from projectionmanager.decision_support.csv_files import save_csv
from projectionmanager.decision_support.figures import Value, as_text_cell, shown
from projectionmanager.decision_support.reports.document import Table
from projectionmanager.decision_support.views.widgets import messages
from projectionmanager.decision_support.views.widgets.fields import as_typed, decimal_mark
from projectionmanager.decision_support.views.widgets.layout import tip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
Hint = QAbstractItemDelegate.EndEditHint
Typed = dict[tuple[int, int], str]  # by the row and column of the Table
_NOWHERE = QModelIndex()
_WIDEST = 420
_TABS = {
    Hint.EditNextItem: QTableView.CursorAction.MoveNext,
    Hint.EditPreviousItem: QTableView.CursorAction.MovePrevious,
}


class TableModel(QAbstractTableModel):
    typed = Signal(object)

    def __init__(self, editable: Callable[[int, int], bool] | None) -> None:
        super().__init__()
        self.table = Table("", (), [])
        self.order: list[int] = []
        self.editable = editable or (lambda row, column: False)
        self.takes_typing = editable is not None
        self._sorting: tuple[int, bool] | None = None

    def show(self, table: Table) -> None:
        """A table of the same shape keeps the selection and the place."""
        same_shape = (len(table.rows), len(table.columns)) == (self.rowCount(), self.columnCount())
        if not same_shape:
            self.beginResetModel()
        self.table, self.order = table, self._sorted(table)
        if same_shape:
            self.dataChanged.emit(
                self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1)
            )
            self.headerDataChanged.emit(
                Qt.Orientation.Horizontal, 0, max(self.columnCount() - 1, 0)
            )
        else:
            self.endResetModel()

    def _sorted(self, table: Table) -> list[int]:
        order = list(range(len(table.rows)))
        if self._sorting and 0 <= (column := self._sorting[0]) < len(table.columns):

            def key(row: int) -> tuple[str, float]:
                value = table.rows[row][column]
                return (
                    (value.casefold(), 0)
                    if isinstance(value, str)
                    else ("", value if shown(value) and value else 0)
                )

            order.sort(key=key, reverse=self._sorting[1])
        return order

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = (column, order == Qt.SortOrder.DescendingOrder)
        self.show(self.table)

    def rowCount(self, parent: Index = _NOWHERE) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = _NOWHERE) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def value(self, row: int, column: int) -> Value:
        return self.table.rows[self.order[row]][column]

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        is_text = self.table.columns[column].places is None
        return (
            Qt.AlignmentFlag.AlignLeft if is_text else Qt.AlignmentFlag.AlignRight
        ) | Qt.AlignmentFlag.AlignVCenter

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.TextAlignmentRole:
            return self._alignment(index.column())
        if role == Role.FontRole and self.table.has_total and index.row() == len(self.order) - 1:
            bold = QFont()
            bold.setBold(True)
            return bold
        if role == Role.BackgroundRole and self.takes_typing:
            is_fixed = not self.editable(self.order[index.row()], index.column())
            return QApplication.palette().window() if is_fixed else None
        value = self.value(index.row(), index.column())
        if role == Role.DisplayRole:
            text = shown(value, self.table.columns[index.column()].places)
            if index.column() and self.table.columns[index.column()].places is None:
                return f"   {text}"  # clear of the figures that end just to its left
            is_local = isinstance(value, str) or decimal_mark() == "."
            return text if is_local else text.replace(",", "\u202f").replace(".", ",")
        if role == Role.EditRole:
            return value if isinstance(value, str) else as_typed(value)
        return (
            tip(value)
            if role == Role.ToolTipRole and isinstance(value, str) and len(value) > 20
            else None
        )

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.table.columns):
            return None
        column = self.table.columns[section]
        by_role: dict[int, object] = {
            Role.DisplayRole: "   " * (section > 0 and column.places is None) + column.heading,
            Role.ToolTipRole: tip(column.meaning),
            Role.TextAlignmentRole: self._alignment(section),
        }
        return by_role.get(role)

    def flags(self, index: Index) -> Qt.ItemFlag:
        can_edit = index.isValid() and self.editable(self.order[index.row()], index.column())
        return super().flags(index) | (
            Qt.ItemFlag.ItemIsEditable if can_edit else Qt.ItemFlag.NoItemFlags
        )

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if value != self.data(index, Role.EditRole):
            self.typed.emit({(self.order[index.row()], index.column()): str(value)})
        return True


class TableView(QTableView):
    """`picked` and `typed` speak of the Table's own rows, however the view is sorted."""

    picked = Signal(int, int)
    typed = Signal(object)

    def __init__(
        self, editable: Callable[[int, int], bool] | None = None, sortable: bool = False
    ) -> None:
        super().__init__()
        self.source = TableModel(editable)
        self.source.setParent(self)
        self.source.typed.connect(self._pass_on)
        self._edited: Value = None  # the label of the row last typed in
        self.setModel(self.source)
        self.setAlternatingRowColors(not self.source.takes_typing)
        self.setShowGrid(self.source.takes_typing)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        if sortable:
            self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
            self.setSortingEnabled(True)

    def show_table(self, table: Table) -> None:
        current = self.currentIndex()
        at = (current.row(), current.column())
        self.source.show(table)
        self.setAccessibleName(table.title)
        if at[0] >= 0 and not self.currentIndex().isValid():
            self.setCurrentIndex(self.source.index(min(at[0], len(table.rows) - 1), at[1]))
        metrics, header = self.fontMetrics(), self.horizontalHeader()
        # Measured here from the longest texts: asking Qt to size each cell takes far longer.
        for index, column in enumerate(table.columns):
            longest = max(
                (shown(row[index], column.places) for row in table.rows), key=len, default=""
            )
            heading = metrics.horizontalAdvance(column.heading) + 16 * self.isSortingEnabled()
            least = 84 if self.source.takes_typing and column.places is not None else 44
            header.resizeSection(
                index,
                round(
                    min(
                        max(metrics.horizontalAdvance(longest) * 1.1 + 16, heading + 16, least),
                        _WIDEST,
                    )
                ),
            )

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        if current.isValid():
            self.picked.emit(self.source.order[current.row()], current.column())

    def _pass_on(self, cells: Typed) -> None:
        (((row, column), text),) = cells.items()
        self._edited = self.source.table.rows[row][0] if column else text.strip()
        self.typed.emit(cells)

    def _follow_edited_row(self) -> None:
        """An edit may sort the rows anew, and the next one must not land in another."""
        wanted, self._edited = self._edited, None
        for row in range(self.source.rowCount()) if wanted else ():
            label = self.source.value(row, 0)
            typed_as = label.partition("-")[0] if isinstance(label, str) else as_typed(label)
            if wanted in (label, typed_as):
                self.setCurrentIndex(self.source.index(row, self.currentIndex().column()))
                return

    def closeEditor(self, editor: QWidget, hint: Hint) -> None:
        """As in Excel, Enter goes down and Tab across; but Enter goes from a year to its value."""
        super().closeEditor(editor, Hint.NoHint)
        self._follow_edited_row()
        at = self.currentIndex()
        if hint == Hint.SubmitModelCache:
            onward = at.siblingAtRow(at.row() + 1) if at.column() else at.siblingAtColumn(1)
        elif hint in _TABS:
            onward = self.moveCursor(_TABS[hint], Qt.KeyboardModifier.NoModifier)
        else:
            return
        if onward.isValid():
            self.setCurrentIndex(onward)
            if hint in _TABS:
                self.edit(onward)

    def moveCursor(
        self, action: QTableView.CursorAction, modifiers: Qt.KeyboardModifier
    ) -> QModelIndex:
        """Tab goes to the next cell that takes typing."""
        steps = {QTableView.CursorAction.MoveNext: 1, QTableView.CursorAction.MovePrevious: -1}
        if not self.source.takes_typing or action not in steps:
            return super().moveCursor(action, modifiers)
        at, width, step = self.currentIndex(), self.source.columnCount(), steps[action]
        end = self.source.rowCount() * width if step > 0 else -1
        onwards = range(at.row() * width + at.column() + step, end, step)
        cells = (self.source.index(*divmod(position, width)) for position in onwards)
        return next(
            (cell for cell in cells if cell.flags() & Qt.ItemFlag.ItemIsEditable), QModelIndex()
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self._enter({(index.row(), index.column()): "" for index in self.selectedIndexes()})
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("&Copy", self.copy)
        menu.addAction(
            "Copy the &whole table",
            lambda: self._copy(range(self.source.rowCount()), range(self.source.columnCount())),
        )
        menu.addAction("&Paste", self.paste).setEnabled(self.source.takes_typing)
        menu.addAction("&Save as CSV…", self.save_as_csv)
        menu.popup(event.globalPos())

    def save_as_csv(self) -> None:
        table = self.source.table
        if path := messages.ask_to_save(self, "Save the table", table.title, ".csv"):
            names, rows = (
                [own.heading for own in table.columns],
                [table.rows[i] for i in self.source.order],
            )
            messages.run_task(
                self, "Saving the table", lambda _: save_csv(path, names, rows), lambda _: None
            )

    def copy(self) -> None:
        cells = self.selectedIndexes()
        self._copy(
            sorted({cell.row() for cell in cells}), sorted({cell.column() for cell in cells})
        )

    def _copy(self, rows: Collection[int], columns: Collection[int]) -> None:
        """At full precision; whole columns come with their headings."""
        text = io.StringIO()
        writer = csv.writer(text, delimiter="\t", lineterminator="\n")
        if len(rows) == self.source.rowCount() > 1:
            writer.writerow(
                as_text_cell(self.source.table.columns[column].heading) for column in columns
            )
        for row in rows:
            values = (self.source.value(row, column) for column in columns)
            # An en dash keeps Excel from pasting 5-9 as a date.
            writer.writerow(
                as_text_cell(v.replace("-", "–") if v.replace("-", "").isdigit() else v)
                if isinstance(v, str)
                else as_typed(v)
                for v in values
            )
        QApplication.clipboard().setText(text.getvalue())

    def paste(self) -> None:
        cells = self.selectedIndexes() or [self.currentIndex()]
        top, left = (
            max(min(cell.row() for cell in cells), 0),
            max(min(cell.column() for cell in cells), 0),
        )
        lines = list(
            csv.reader(
                io.StringIO(QApplication.clipboard().text().replace("\r", "")), delimiter="\t"
            )
        )
        if lines and lines[0] == [
            column.heading for column in self.source.table.columns[left : left + len(lines[0])]
        ]:
            del lines[0]
        pasted = {
            (top + down, left + across): text
            for down, line in enumerate(lines)
            for across, text in enumerate(line or [""])
        }
        # A whole column may bring its total; part of one that runs on to the total is too long.
        self._enter(pasted, spare_total=top == 0)

    def _enter(self, cells: Typed, spare_total: bool = True) -> None:
        """Cells beyond the table are passed on too: its owner grows, or refuses them."""
        order, width = self.source.order, self.source.columnCount()
        placed = {
            (order[row] if row < len(order) else row, column): text
            for (row, column), text in cells.items()
        }
        rows = len(order) - (self.source.table.has_total and not spare_total)
        wanted = {
            at: text
            for at, text in placed.items()
            if at[0] >= rows or at[1] >= width or self.source.editable(*at)
        }
        if wanted and self.source.takes_typing:
            self.typed.emit(wanted)
