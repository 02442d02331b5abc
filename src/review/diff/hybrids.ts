// Builds the reviews between the old and the new, each with only some of the changes made.

import { folderOf, pathFrom } from "../../core/files.ts";
import { contains, type Source } from "../../core/source.ts";
import type { Results } from "../../interpreter/evaluate/evaluate.ts";
import type { FileReference, Program, Table } from "../../interpreter/program.ts";
import type { Statement, Tree } from "../../parser/tree.ts";
import type { RunRecord } from "../../report/record.ts";
import { type Substitutes, treeOf } from "../session.ts";
import type { RowsByTable } from "../tables.ts";
import { BorrowedFigures, isOnlyCompared } from "./borrowed.ts";
import { type Both, type Change, editChange, KINDS, tableChange } from "./changes.ts";
import { type Blend, blendOf, type Edit } from "./statements.ts";

/** A run that had no errors, and the digests of its files. */
export interface Side {
  readonly results: Results;
  readonly record: RunRecord;
  readonly rows: RowsByTable;
}

/** The changes from one spec to another, and the reviews that lie between them. */
export class Hybrids {
  readonly changes: Change[];
  private readonly blends = new Map<string, { blend: Blend; trees: Both<Tree> }>();
  private readonly edits = new Map<Change, Edit>();
  /** By table: its file on each side, and the change that moves it from the old to the new. */
  private readonly files = new Map<string, { old?: FileReference; new: FileReference; change?: Change }>();
  private readonly borrowed: BorrowedFigures;

  constructor(sides: Both<Side>) {
    const runs: Both<Results> = [sides[0].results, sides[1].results];
    for (const sources of pairedSources(runs)) {
      const trees: Both<Tree> = [treeOf(sources[0]), treeOf(sources[1])];
      const blend = blendOf(...comparable(runs, trees));
      for (const { name } of sources) this.blends.set(name, { blend, trees });
      for (const edit of blend.edits) this.edits.set(editChange(runs, edit), edit);
    }
    const data = runs[1].program.tables.flatMap((table) => this.addTable(sides, table) ?? []);
    this.borrowed = new BorrowedFigures(sides);
    this.changes = [...data, ...this.borrowed.changes, ...this.edits.keys()].sort(
      (one, other) => KINDS.indexOf(one.kind) - KINDS.indexOf(other.kind),
    );
  }

  /** What turns a run of the old spec into one with these changes made. */
  substitutes(made: ReadonlySet<Change>): Substitutes {
    const edits = new Set([...made].flatMap((change) => this.edits.get(change) ?? []));
    return {
      tree: (source) => {
        const { blend, trees } = this.blends.get(source.name) ?? {};
        if (!blend || !trees) return treeOf(source);
        const all = (names: "axes" | "callees"): Set<string> => new Set(trees.flatMap((tree) => [...tree[names]]));
        return {
          source,
          statements: blend.statements(edits),
          axes: all("axes"),
          callees: all("callees"),
          problems: [],
        };
      },
      rows: (table) => this.borrowed.rows(table, made),
      file: ({ path, file }) => {
        const known = this.files.get(path);
        if (!known) return file;
        return known.old && known.change && !made.has(known.change) ? known.old : known.new;
      },
    };
  }

  /** The change that brings in a table's new rows. */
  changeOf({ path }: Table): Change | undefined {
    return this.files.get(path)?.change;
  }

  /** Gives the table's change, if it has one of its own. */
  private addTable(sides: Both<Side>, table: Table): Change | undefined {
    const old = sides[0].results.program.tables.find(({ path }) => path === table.path);
    if (!old) return void this.files.set(table.path, { new: table.file });
    const before = digestOf(sides[0], old);
    const after = digestOf(sides[1], table);
    const isReadAlike = JSON.stringify(old.request) === JSON.stringify(table.request);
    if (isReadAlike && before.sha256 === after.sha256) return undefined;
    const change = tableChange([sides[0].results, sides[1].results], [old, table], [before.path, after.path]);
    // A file saved another way with the same figures is no change. Records are not held cell by cell, so for them the
    // digest decides.
    if (isReadAlike && change.values.length === 0 && table.layout !== "records") return undefined;

    // An edit that declares the table, or names another file for it, is the same change.
    for (const [named, edit] of this.edits) {
      const spans = edit.new.flatMap(({ kind, span }) => (kind === "follow" ? [] : span));
      const isShared = [...this.files.values()].some((other) => other.change === named);
      if (!spans.some((span) => contains(span, table.span) || contains(span, table.file.span))) continue;
      const owner = isShared ? named : { ...change, name: named.name, written: named.written ?? change.written };
      this.edits.delete(named);
      this.edits.set(owner, edit);
      return void this.files.set(table.path, { old: old.file, new: table.file, change: owner });
    }
    this.files.set(table.path, { old: old.file, new: table.file, change });
    return change;
  }
}

function digestOf({ record }: Side, { file }: Table): RunRecord["files"][number] {
  const found = file.paths.flatMap((path) => record.files.find((read) => read.path === path) ?? []);
  return found[0];
}

/** Two files' statements, less what would differ only because one review is the other's prior, or is kept elsewhere. */
function comparable(runs: Both<Results>, [old, now]: Both<Tree>): [Statement[], Statement[]] {
  const isKept = (statement: Statement): boolean =>
    statement.kind !== "reading" || !runs.every(({ program }) => isOnlyCompared(program, statement.name.text));
  const follow = old.statements.find(({ kind }) => kind === "follow");
  const followsLayer = runs.every(({ program: { layers } }, side) => {
    const layer = layers.findIndex(({ files }) => files[0] === [old, now][side].source.name);
    return layer >= 0 && layer < layers.length - 2;
  });
  const aligned = now.statements.map((each) => (each.kind === "follow" && followsLayer && follow) || each);
  return [old.statements.filter(isKept), aligned.filter(isKept)];
}

/** The two specs, their shared layers, and the other files of their own that stand at the same place beside each. */
function pairedSources([{ program: old }, { program: now }]: Both<Results>): Both<Source>[] {
  const placeOf = ({ layers, sources }: Program, { name }: Source): string => {
    const layer = layers.findIndex(({ files }) => files.includes(name));
    const [head] = layers[layer].files;
    const isMethod = layer > 0 && layer === layers.length - 1;
    if (isMethod) return `method ${pathFrom(folderOf(sources[0].name), name)}`;
    return name === head ? String(layer) : `${layer} ${pathFrom(folderOf(head), name)}`;
  };
  return old.sources.flatMap((source): Both<Source>[] => {
    const partner = now.sources.find((other) => placeOf(now, other) === placeOf(old, source));
    return partner ? [[source, partner]] : [];
  });
}
