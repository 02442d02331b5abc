// Works out every file of next year's review. It writes none.

import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { BYTE_ORDER_MARK } from "../../core/csv.ts";
import { fileName, folderOf } from "../../core/files.ts";
import { Source } from "../../core/source.ts";
import { counted, listed } from "../../core/wording.ts";
import { type Splice, spliced } from "../../editor/rewriting/statements.ts";
import { nodesAround } from "../../editor/syntax.ts";
import type { Results } from "../../interpreter/evaluate/evaluate.ts";
import { groupBy } from "../../interpreter/keys/keys.ts";
import { figureAt, isOwn, PRIOR } from "../../interpreter/program.ts";
import { format } from "../../parser/format.ts";
import { filesNamedIn } from "../../review/named-files.ts";
import { editedInPlace, plainFile, type RolledTable, tablesRolled } from "../../review/roll/data-files.ts";
import { withLikelyRolls } from "../../review/roll/guess.ts";
import { isYearAxis, memberLater } from "../../review/roll/years.ts";
import { Session } from "../../review/session.ts";
import { quotation } from "../../review/written.ts";
import { disk, expanded } from "../disk.ts";
import { asSaved } from "../encodings.ts";
import { fault } from "../failure.ts";
import { resultsOf } from "../options.ts";
import type { OutputFile } from "../output/write.ts";
import { showProgress } from "../terminal.ts";
import { Relocation } from "./relocation.ts";
import { assumptionEdits, clearingEdits, guessEdits, pathEdit, priorEdit, type SpecEdit } from "./specs.ts";

export interface NextYear {
  /** The spec last. */
  readonly files: readonly OutputFile[];
  /** What was changed, for each new file that is not a plain copy. */
  readonly told: ReadonlyMap<string, readonly string[]>;
}

export async function nextYearOf(spec: string, folder: string): Promise<NextYear> {
  const roller = new Roller(new Relocation(spec, folder));
  try {
    await roller.add(spec, true);
  } finally {
    showProgress();
  }
  if (!roller.hasRolled) {
    throw fault(
      `${spec} has no years of experience, so there is nothing to move on`,
      "to revise it, copy its folder; or say what moves each year, in a line such as `roll effective_date, premium`",
    );
  }
  return roller.finish(spec);
}

/** Gathers the changes of a review and of those that it reads, which may share files. */
class Roller {
  hasRolled = false;
  private readonly session = new Session(disk);
  private readonly added = new Set<string>();
  /** Each of these is by the old file's whole path. */
  private readonly specs = new Map<string, { readonly source: Source; readonly splices: Map<string, Splice> }>();
  private readonly rewritten = new Map<string, string>();
  private readonly copied = new Set<string>();
  private readonly told = new Map<string, Set<string>>();

  constructor(private readonly relocation: Relocation) {}

  async add(spec: string, showsWarnings = false): Promise<void> {
    if (this.added.has(resolve(spec))) return;
    this.added.add(resolve(spec));
    const run = await this.session.run(spec);
    const written = resultsOf(showsWarnings || !run.results ? run : { ...run, problems: [] });
    const rows = run.rows ?? new Map();
    const results = withLikelyRolls(written, rows);
    const { program } = results;
    const { relocation } = this;
    refuseUnrollable(results, spec);

    for (const source of program.sources) {
      if (this.specs.has(resolve(source.name))) continue;
      for (const edit of clearingEdits(source)) this.edit(edit);
      this.edit(pathEdit(source, relocation, (path) => relocation.isInside(path)));
    }
    if (program.rolls.length > 0) {
      this.hasRolled = true;
      for (const edit of [...assumptionEdits(results), priorEdit(program, relocation)]) this.edit(edit);
    }
    if (results !== written) for (const edit of guessEdits(results)) this.edit(edit);
    for (const { items } of groupBy(tablesRolled(results, rows), ({ file }) => [file]).values()) {
      await this.rollFile(items);
    }
    const published = program.published.flatMap(({ paths }) => paths);
    for (const path of await expanded(filesNamedIn(program.sources[0], disk, { withReviews: false }))) {
      if (!published.includes(path)) this.copy(path);
    }
    for (const { name, specs } of program.reviews) {
      for (const { path } of name === PRIOR ? [] : specs.filter((each) => relocation.isInside(each.path))) {
        showProgress(`Rolling ${path}`);
        await this.add(path);
      }
    }
  }

  finish(spec: string): NextYear {
    const contents = new Map<string, OutputFile["content"]>();
    for (const path of this.copied) contents.set(path, readFileSync(path));
    // Excel would misread the accents of a file that has any, without the mark.
    for (const [path, text] of this.rewritten)
      contents.set(path, /\P{ASCII}/u.test(text) ? BYTE_ORDER_MARK + text : text);
    for (const [path, { source, splices }] of this.specs) contents.set(path, edited(source, [...splices.values()]));
    const paths = [...contents.keys()].sort(
      (one, other) => Number(one === resolve(spec)) - Number(other === resolve(spec)),
    );
    for (const { key, items } of groupBy(paths, (path) => [this.relocation.placeOf(path)]).values()) {
      if (items.length > 1)
        throw fault(`${listed(items)} would both become ${key[0]}`, "rename one, or roll the review above them");
    }
    return {
      files: paths.map((path) => ({ path: this.relocation.placeOf(path), content: contents.get(path) ?? "" })),
      told: new Map(Array.from(this.told, ([path, lines]) => [this.relocation.placeOf(path), [...lines]])),
    };
  }

  private edit({ source, splices, told }: SpecEdit): void {
    const path = resolve(source.name);
    const known = this.specs.get(path) ?? { source, splices: new Map() };
    this.specs.set(path, known);
    // Each state asks for the same change to a line that they share.
    for (const splice of splices) known.splices.set(placeId(splice), splice);
    if (told) this.tell(path, told);
  }

  private async rollFile(tables: readonly RolledTable[]): Promise<void> {
    const [{ file }] = tables;
    const inPlace = await editedInPlace(readFileSync(file), tables);
    if (inPlace !== undefined) return this.rewrite(file, inPlace, tables);
    const plain = "it is laid out afresh, with only the columns that are read";
    // A method's table keeps its file's name. One of the user's own may be in a workbook, and gets a file to itself.
    if (!tables.some(({ table }) => isOwn(table.span))) return this.rewrite(file, plainFile(tables), tables, plain);
    for (const rolled of tables) {
      const name = `${fileName(file).replace(/\.\w+$/, "")}-${rolled.table.path}.csv`;
      this.edit(repointed(rolled, name, this.relocation));
      this.rewrite(folderOf(file) + name, plainFile([rolled]), [rolled], `it takes the place of ${fileName(file)}`);
    }
  }

  private rewrite(file: string, text: string, tables: readonly RolledTable[], remark?: string): void {
    const path = resolve(file);
    if ((this.rewritten.get(path) ?? text) !== text) {
      throw fault(`${file} is shared by reviews that would each change it in another way`, "give each its own copy");
    }
    this.rewritten.set(path, text);
    for (const line of [...tables.flatMap(describeRolled), ...(remark ? [remark] : [])]) this.tell(path, line);
  }

  /** A folder's own account of its data goes with it. */
  private copy(file: string): void {
    if (!existsSync(file)) return;
    this.copied.add(resolve(file));
    const readMe = join(dirname(file), "README.md");
    if (existsSync(readMe) && !basename(file).endsWith(".rate")) this.copied.add(resolve(readMe));
  }

  private tell(path: string, line: string): void {
    this.told.set(path, (this.told.get(path) ?? new Set<string>()).add(line));
  }
}

function refuseUnrollable(results: Results, spec: string): void {
  const { rolls, root, reviews } = results.program;
  if (rolls.length > 0 && figureAt(root, [PRIOR]) && !reviews.some(({ name }) => name === PRIOR)) {
    throw fault(`next year's review will call this one \`${PRIOR}\`, and ${spec} uses that name`, "rename that figure");
  }
  for (const { name, action, target, value } of rolls) {
    if (value && results.grid(value).size === 0) {
      throw fault(`next year's \`${name}\` cannot be worked out from ${spec}`, "check the formula of its `roll` line");
    }
    const position = target?.axes.findIndex(isYearAxis) ?? -1;
    if (!target || action !== "move" || position < 0) continue;
    const stuck = results
      .grid(target)
      .entries()
      .find(({ key }) => memberLater(key[position], 1) === key[position]);
    if (stuck) {
      const year = results.axes.spelling(target.axes[position], stuck.key[position]);
      throw fault(`\`${name}\` has a year ${year}, and there is no telling what follows it`, "write years as 2025");
    }
  }
}

/** Of two splices that replace text from the same point, the later stands. Insertions there are all kept. */
function placeId({ span, text }: Splice): string {
  return span.start === span.end ? `${span.start} ${text}` : String(span.start);
}

function describeRolled({ table, old, dropped, kept, gained }: RolledTable): string[] {
  const year = table.axes.findIndex(isYearAxis);
  const unchanged = new Set(old.flatMap(({ data }) => data));
  const changed = table.request.columns.filter((_, index) => kept.some(({ data }) => !unchanged.has(data[index])));
  return [
    ...[...new Set(dropped.map(({ spellings }) => spellings[year]))].sort().map((each) => `${each} is dropped`),
    ...changed.map(({ header, name }) => `${header ?? name} is brought to the revised level`),
    ...(gained.length > 0 ? [`it gains ${counted(gained.length, "row")} from the prior review`] : []),
  ];
}

/** Has a `table` line read a plain CSV file, and so drops its options, such as the sheet. */
function repointed({ table, file }: RolledTable, name: string, relocation: Relocation): SpecEdit {
  const { source } = table.span;
  const declaration = nodesAround(table.span).find((node) => node.kind === "table");
  if (declaration?.file.kind !== "literal" || !isOwn(table.span)) {
    throw fault(
      `${file} cannot be changed for next year's review`,
      "save its table as a plain CSV file, with no totals",
    );
  }
  const { start, end } = declaration.file.span;
  const last = declaration.options.at(-1);
  const span = { source, start, end: last ? source.text.indexOf(")", last.value.span.end) + 1 : end };
  const isBeside = table.file.paths.length === 1 && table.file.span.source === source;
  const path = isBeside
    ? relocation.nameIn(source.name, relocation.placeOf(folderOf(file) + name))
    : folderOf(String(declaration.file.value)) + name;
  return { source, splices: [{ span, text: quotation(path) }] };
}

/** It keeps its encoding and its line ends; and if `rate fmt` had nothing to say of it, that stays so. */
function edited(source: Source, splices: readonly Splice[]): OutputFile["content"] {
  const bytes = readFileSync(source.name);
  if (splices.length === 0) return bytes;
  const text = spliced(splices);
  const tidy = format(source) === source.text ? format(new Source(source.name, text)) : text;
  const saved = asSaved(bytes);
  if (!saved) return tidy;
  const mark = saved.text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "";
  return saved.encode(mark + (saved.text.includes("\r\n") ? tidy.replaceAll("\n", "\r\n") : tidy));
}
