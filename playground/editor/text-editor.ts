// A spec, or a data file as text, in Monaco.

import { fileName } from "../../src/core/files.ts";
import type { FileLocation } from "../../src/editor/places.ts";
import { byId, onPress } from "../page/dom.ts";
import { isSpec } from "../project/text.ts";
import type { FileView } from "../source/pane.ts";
import type { Workbench } from "../workbench.ts";
import { registerLanguage } from "./language.ts";
import { Models } from "./models.ts";
import { monaco, monacoRange, pathOf } from "./monaco.ts";
import { followPageScheme } from "./themes.ts";

const OPTIONS: monaco.editor.IStandaloneEditorConstructionOptions = {
  model: null,
  automaticLayout: true,
  fixedOverflowWidgets: true,
  fontFamily: 'ui-monospace, Consolas, Menlo, "Liberation Mono", monospace',
  fontSize: 12.5,
  lineHeight: 20,
  lineNumbersMinChars: 4,
  lineDecorationsWidth: 12,
  padding: { top: 10, bottom: 10 },
  minimap: { enabled: false },
  guides: { indentation: false },
  renderFinalNewline: "on",
  overviewRulerBorder: false,
  scrollBeyondLastLine: false,
  scrollbar: { verticalScrollbarSize: 10, horizontalScrollbarSize: 10, useShadows: false },
  wrappingIndent: "indent",
  // Never within a number.
  wordWrapBreakAfterCharacters: " ",
  wordWrapBreakBeforeCharacters: "",
  wordBasedSuggestions: "off",
  acceptSuggestionOnEnter: "smart",
  dropIntoEditor: { enabled: false },
};

export class TextEditor implements FileView {
  private readonly models: Models;
  private readonly editor: monaco.editor.IStandaloneCodeEditor;
  private readonly viewStates = new WeakMap<monaco.editor.ITextModel, monaco.editor.ICodeEditorViewState | null>();
  private lock: string | undefined;

  constructor(private readonly workbench: Workbench) {
    this.models = new Models(workbench);
    registerLanguage(workbench.engine, this.models);
    this.editor = monaco.editor.create(byId("editor"), OPTIONS);
    followPageScheme();
    // The list of problems takes its room from the editor, and must not cover the line that is being typed.
    this.editor.onDidLayoutChange(() => {
      const cursor = this.editor.hasTextFocus() && this.editor.getPosition();
      if (cursor) this.editor.revealPosition(cursor, monaco.editor.ScrollType.Immediate);
    });
    monaco.editor.registerEditorOpener({
      openCodeEditor: async (_, uri, at) => {
        const start = at && ("lineNumber" in at ? at : monaco.Range.getStartPosition(at));
        const position = { line: start?.lineNumber ?? 1, column: start?.column ?? 1 };
        await workbench.source.reveal({ file: pathOf(uri), range: { start: position, end: position } }, true);
        return true;
      },
    });
    onPress(byId("file-bar"), "format", () => {
      this.focus();
      this.editor.trigger("button", "editor.action.formatDocument", undefined);
    });
  }

  async show(path: string): Promise<void> {
    const { editor } = this;
    const model = await this.models.open(path);
    const old = editor.getModel();
    if (old) this.viewStates.set(old, editor.saveViewState());
    editor.setModel(model);
    editor.updateOptions({
      wordWrap: isSpec(path) ? "on" : "off",
      ariaLabel: `${fileName(path)}. F6 moves to the results.`,
    });
    editor.layout();
    editor.restoreViewState(this.viewStates.get(model) ?? null);
  }

  refresh(): void {
    this.models.refresh();
    const model = this.editor.getModel();
    const lock = model ? this.workbench.project.lock(pathOf(model.uri)) : undefined;
    if (lock === this.lock) return;
    this.lock = lock;
    this.editor.updateOptions({ readOnly: lock !== undefined, readOnlyMessage: { value: lock ?? "" } });
  }

  reveal({ range }: FileLocation): void {
    this.editor.setSelection(monacoRange(range));
    this.editor.revealRangeInCenterIfOutsideViewport(monacoRange(range), monaco.editor.ScrollType.Immediate);
    this.focus();
  }

  focus(): void {
    this.editor.focus();
  }
}
