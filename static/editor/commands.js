// The editor's commands, run by keys and buttons. records/editor/keys.py lists their names and keys.
import { openDialog } from "./dialogs.js";
import { replaceText, subfieldOptions, termValue } from "./format.js";
import { get, post } from "../server.js";

const dialog = (name) => document.getElementById(name);

// A command that needs the cursor to be in a field.
const inField = (action) => (editor) => {
  const cursor = editor.view.cursor();
  return cursor ? action(editor, cursor) : editor.say("noField");
};

function vocabulary(editor, cursor) {
  const list = editor.format.vocabularies[cursor.vocabulary];
  if (!list) return editor.say("noVocabulary");
  editor.picker.open({
    title: list.name,
    hint: editor.texts[list.closed ? "closedList" : "openList"],
    options: editor.format.termsOf(list, editor.view.namesTerms),
    current: cursor.text,
    choose: (term) => editor.view.setText(termValue(term)),
  });
}

function headings(editor, cursor) {
  const kind = cursor.entry?.lookup;
  if (!kind) return editor.say("noHeadings");
  const { urls, texts, form } = editor;
  const record = { edition: form.elements.edition.value, number: form.elements.number.value };
  const place = { row: cursor.row, code: cursor.code ?? "" };
  const code = cursor.entry.titleCodes.includes(cursor.code) ? cursor.code : cursor.entry.lookupCode;
  const typed = cursor.subfields.find(([own]) => own === code)?.[1] ?? "";
  editor.picker.open({
    title: kind === "parent" ? texts.parent : cursor.entry.name,
    hint: kind === "parent" ? texts.parentHint : texts.headingsHint,
    query: kind === "parent" ? typed.split(" ; ").at(-1) : typed,
    options: (q) =>
      editor.attempt(async () => (await get(urls.lookup, { ...record, key: cursor.entry.key, code, q })).options),
    choose: (option) => editor.redraw({ ...place, ...option.action }),
  });
}

function addField(editor, area) {
  const { format, view } = editor;
  const near = (choice) => Number(format.fields.get(choice.key).area === area);
  editor.picker.open({
    title: editor.texts.addField,
    hint: editor.texts.addFieldHint,
    options: [...format.choices].sort((a, b) => near(b) - near(a)),
    choose: (choice) => view.addField(choice),
  });
}

function addSubfield(editor, { entry, subfields }) {
  const options = entry ? subfieldOptions(entry, subfields.map(([code]) => code)) : [];
  if (!options.length) return editor.say("noSubfields");
  editor.picker.open({
    title: editor.texts.addSubfield,
    options,
    choose: ({ code }) => editor.view.addSubfield(code.slice(1)),
  });
}

function characters(editor) {
  const { input } = editor.view;
  if (!input?.setSelectionRange) return editor.say("noField");
  editor.picker.open({
    title: editor.texts.characters,
    hint: editor.texts.charactersHint,
    options: editor.format.characters,
    grid: true,
    choose: ({ name }) => {
      const selected = input.value.slice(input.selectionStart, input.selectionEnd);
      const [opening, closing] = name.length > 1 ? name.split("…") : [name];
      if (closing === undefined) return replaceText(input, name.replace("◌", ""));
      replaceText(input, opening + selected + closing);
      if (!selected) input.selectionEnd -= closing.length;
    },
  });
}

function pin(editor, cursor) {
  editor.say(editor.pins.toggle(cursor));
  editor.view.showPins();
}

function fieldMenu(editor) {
  const options = editor.commands.filter(({ inMenu }) => inMenu);
  editor.picker.open({
    title: editor.texts.fieldMenu,
    options: options.map(({ name, label, keys }) => ({ name: label, note: keys[0].label, command: name })),
    choose: ({ command }) => editor.run(command),
  });
}

async function nextFinding(editor) {
  await editor.check();
  const places = [...document.querySelectorAll("#findings [data-row]")].map((item) => item.dataset);
  if (!places.length) return editor.say("noFindings");
  editor.lastFinding = ((editor.lastFinding ?? -1) + 1) % places.length;
  editor.view.focus(places[editor.lastFinding]);
}

async function mends(editor) {
  await editor.check();
  const buttons = [...document.querySelectorAll("#findings [data-mend]")];
  if (!buttons.length) return editor.say("noMends");
  editor.picker.open({
    title: editor.texts.mends,
    options: buttons.map((button) => ({ name: button.textContent.trim(), mend: button.dataset.mend })),
    choose: ({ mend }) => editor.redraw({ mend }),
  });
}

const preview = (editor) =>
  editor.attempt(async () => {
    const { html } = await post(editor.urls.preview, editor.values());
    dialog("preview").querySelector(".preview").innerHTML = html;
    openDialog(dialog("preview"));
  });

export const COMMANDS = {
  vocabulary: inField(vocabulary),
  headings: inField(headings),
  list: inField((editor, cursor) => (cursor.vocabulary || !cursor.entry?.lookup ? vocabulary : headings)(editor, cursor)),
  characters,
  addField,
  addSubfield: inField(addSubfield),
  fieldMenu: inField(fieldMenu),
  repeatField: inField(({ view }) => view.repeatField()),
  pin: inField(pin),
  fieldUp: inField(({ view }) => view.moveField(-1)),
  fieldDown: inField(({ view }) => view.moveField(1)),
  subfieldBack: inField(({ view }) => view.moveSubfield(-1)),
  subfieldOn: inField(({ view }) => view.moveSubfield(1)),
  removeSubfield: inField(({ view }) => view.removeSubfield()),
  removeField: inField(({ view }) => view.removeField()),
  putBack: ({ view }) => view.putBack(),
  nextFinding,
  mends,
  preview,
  switchView: (editor, show) => editor.redraw({ show: show ?? (editor.form.elements.view.value === "form" ? "text" : "form") }),
  save: (editor, then = "") => editor.save(then),
  saveAndNext: (editor) => editor.save("next"),
  template: () => openDialog(dialog("template")),
  help: () => openDialog(dialog("keys")),
};
