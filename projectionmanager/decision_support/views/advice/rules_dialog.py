"""The rules of the knowledge base: to read, switch off, edit, add to and share."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QPlainTextEdit, QTreeWidget, QTreeWidgetItem

from projectionmanager.controller.advice import rules
from projectionmanager.decision_support.reports.content.advice import SEVERITY_WORDS
from projectionmanager.decision_support.views.pages.session import Session
from projectionmanager.decision_support.views.widgets import messages
from projectionmanager.decision_support.views.widgets.check_list import CheckList
from projectionmanager.decision_support.views.widgets.dialog import Dialog
from projectionmanager.decision_support.views.widgets.fields import Choice, TextEdit
from projectionmanager.decision_support.views.widgets.layout import (
    button,
    captioned,
    column,
    holding,
    row,
    split,
    tip,
)
from projectionmanager.model.advice import Remedy, Rule
from projectionmanager.model.errors import InputError

_TEXTS = {
    "condition": "If",
    "message": "What was seen. {fact:.1f} shows a fact's value",
    "why": "Why it matters",
    "advice": "What to do",
}


class RulesDialog(Dialog[None]):
    def __init__(self, session: Session) -> None:
        super().__init__(session.window, "Rules", None)
        self._session = session
        self._editing: str | None = None  # the rule's stored name; None for a new one
        self.listed = CheckList("Rules")
        self._drafts: dict[str | None, Rule] = {}  # edits that are not yet sound
        self.listed.currentRowChanged.connect(self._turn_to)
        self.listed.switched.connect(self._switch)
        self.name, self.concludes, self.source = (
            TextEdit(),
            TextEdit("a new fact, if any"),
            TextEdit(),
        )
        self.texts = {field: QPlainTextEdit(tabChangesFocus=True) for field in _TEXTS}
        self.severity = Choice((word, severity) for severity, word in SEVERITY_WORDS.items())
        self.remedy = Choice((("None", None), *((remedy.label, remedy) for remedy in Remedy)))
        for signal in (
            self.name.textChanged,
            self.concludes.textChanged,
            self.source.textChanged,
            self.severity.chosen,
            self.remedy.chosen,
        ):
            signal.connect(self._check)
        for edit in self.texts.values():
            edit.textChanged.connect(self._check)
        self.save, self.remove = button("Save the rule", self._save), button("Delete", self._remove)
        self.facts = QTreeWidget()
        self.facts.setHeaderHidden(True)
        self.facts.setIndentation(10)
        self.facts.itemActivated.connect(self._insert_fact)

        texts = [captioned(caption, self.texts[field]) for field, caption in _TEXTS.items()]
        editor = column(
            captioned("Name", self.name),
            texts[0],
            row(
                captioned("Then conclude", self.concludes),
                captioned("Severity", self.severity),
                captioned("Remedy", self.remedy),
            ),
            *texts[1:],
            captioned("Source", self.source),
            row(self.save, self.remove, None),
        )
        sharing = row(
            button("New", self._new),
            button("Import…", self._import),
            button("Export…", self._export),
        )
        right = split(
            holding(editor),
            captioned("Facts: double-click to insert", self.facts),
            (7, 3),
            downwards=False,
        )
        self.lay_out(
            column(split(holding(column(self.listed, sharing)), right, (1, 3), downwards=False)),
            1120,
            620,
        )
        self._reload(session.project.rules[0].name)

    def _insert_fact(self, item: QTreeWidgetItem) -> None:
        if item.parent():
            self.texts["condition"].insertPlainText(item.text(0))

    def _reload(self, name: str | None) -> None:
        stored = self._session.project.rules
        marks = {
            rule.name: ""
            if rule.built_in
            else " (edited)"
            if rules.shipped(rule.name)
            else " (yours)"
            for rule in stored
        }
        self.listed.offer(
            ((own + mark, own) for own, mark in marks.items()),
            {rule.name for rule in stored if not rule.enabled},
        )
        concluded = {
            rule.concludes: f"Concluded by the rule {rule.name}"
            for rule in stored
            if rule.concludes
        }
        self.facts.clear()
        for group, facts in {**rules.fact_descriptions(), "Conclusions": concluded}.items():
            parent = QTreeWidgetItem(self.facts, [group])
            for fact, meaning in facts.items():
                QTreeWidgetItem(parent, [fact]).setToolTip(0, tip(meaning))
        self.facts.expandAll()
        position = list(marks).index(name) if name in marks else 0
        with QSignalBlocker(self.listed):
            self.listed.setCurrentRow(position)
        self._show(stored[position], stored[position].name)

    def _leave(self) -> None:
        """A sound edit is saved, and an unsound one waits for the user to come back."""
        if self.save.isEnabled():
            self._save()
        elif self._typed() != self._rule:
            self._drafts[self._editing] = self._typed()
        else:
            self._drafts.pop(self._editing, None)

    def _turn_to(self, position: int) -> None:
        if position >= 0:
            name = self._session.project.rules[position].name
            self._leave()
            self._reload(name)

    def _show(self, rule: Rule, stored_name: str | None) -> None:
        self._rule, self._editing = rule, stored_name
        shown = self._drafts.pop(stored_name, rule)
        for field, edit in self.texts.items():
            edit.setPlainText(getattr(shown, field))
        for field in ("name", "concludes", "source", "severity", "remedy"):
            getattr(self, field).put(getattr(shown, field))
        is_shipped = rules.shipped(rule.name) is not None
        self.name.setReadOnly(is_shipped)
        self.remove.setText("Restore the original" if is_shipped else "Delete")
        self.remove.setEnabled(stored_name is not None and not rule.built_in)
        self._check()

    def _typed(self) -> Rule:
        texts: dict[str, Any] = {
            field: edit.toPlainText().strip() for field, edit in self.texts.items()
        }
        lines = {
            field: getattr(self, field).text().strip() for field in ("name", "concludes", "source")
        }
        return replace(
            self._rule, severity=self.severity.value, remedy=self.remedy.value, **texts, **lines
        )

    def _check(self) -> None:
        try:
            rules.check_rule(self._session.project.rules, self._typed(), self._editing)
        except InputError as error:
            self.complain(error)
            self.save.setEnabled(False)
        else:
            self.complain(None)
            self.save.setEnabled(self._typed() != self._rule)

    def _save(self) -> None:
        rule = self._typed()
        if self._session.edit(
            "Edit rule", lambda project: rules.with_rule(project, rule, self._editing)
        ):
            self._drafts.pop(self._editing, None)
            self._reload(rule.name)

    def _switch(self) -> None:
        off = self.listed.off
        for rule in self._session.project.rules:
            if rule.enabled == (rule.name in off):
                self._session.edit(
                    "Switch rule",
                    partial(rules.switched, name=rule.name, enabled=not rule.enabled),
                )
                self._rule = (
                    replace(self._rule, enabled=not rule.enabled)
                    if rule.name == self._editing
                    else self._rule
                )

    def _new(self) -> None:
        self._leave()
        self.listed.setCurrentRow(-1)
        self._show(Rule("", ""), None)
        self.name.setFocus()

    def _remove(self) -> None:
        name = self._rule.name
        self._session.edit("Remove rule", lambda project: rules.without_rule(project, name))
        self._reload(name)

    def _import(self) -> None:
        if path := messages.ask_to_open(self, "Import rules", "Rules (*.toml)"):
            try:
                changed = rules.with_rules_from(self._session.project, path)
            except InputError as error:
                self.complain(error)
            else:
                self._session.edit("Import rules", lambda _: changed)
                self._reload(changed.rules[-1].name)

    def _export(self) -> None:
        if path := messages.ask_to_save(self, "Export the rules", "Rules", ".toml"):
            try:
                rules.export_rules(self._session.project, path)
            except InputError as error:
                self.complain(error)

    def reject(self) -> None:
        self._leave()
        if self._drafts:
            names = ", ".join(name or "the new rule" for name in self._drafts)
            question = f"Your edit of {names} has an error, so it cannot be saved."
            messages.offer(self, question, {"Discard it": super().reject})
        else:
            super().reject()
