// The review's title and filing number, as fields of the form.

import type { Program } from "../../interpreter/program.ts";
import type { StatementOf } from "../../parser/tree.ts";
import { treeOf } from "../../review/session.ts";
import { quotation } from "../../review/written.ts";
import { locationOf } from "../places.ts";
import type { FormField } from "./fields.ts";
import { RewriteRefused } from "./refusal.ts";
import type { Splice } from "./statements.ts";

/** No input's name has a space in it. */
const TITLE = "review title";
const FILING = "review filing";

export function isTitleField(id: string): boolean {
  return id === TITLE || id === FILING;
}

/** None, if the spec has no `review` line. */
export function titleFields(program: Program): FormField[] {
  const line = reviewLine(program);
  if (!line) return [];
  const field = (id: string, label: string, help: string, text = ""): FormField => ({
    id,
    label,
    help,
    range: "",
    notation: "text",
    unit: "",
    standing: text ? "given" : "absent",
    canReset: false,
    axes: [],
    cells: [{ key: [], labels: [], text }],
    problems: [],
    remarks: [],
    location: locationOf(line.span),
  });
  return [
    field(TITLE, "Title", "It heads every report, and names the downloads.", line.title.text),
    field(FILING, "Filing number", "", line.filing?.text),
  ];
}

export function titleSplice(program: Program, id: string, typed: string): Splice {
  const line = reviewLine(program);
  const text = typed.trim();
  if (!line) throw new RewriteRefused("the spec no longer has a `review` line");
  if (id === TITLE && text === "") throw new RewriteRefused("a review needs a title");
  if (id === TITLE) return { span: line.title.span, text: quotation(text) };
  const afterTitle = { ...line.span, start: line.title.span.end, end: (line.filing ?? line.title).span.end };
  return { span: afterTitle, text: text && ` filing ${quotation(text)}` };
}

function reviewLine({ sources: [spec] }: Program): StatementOf<"review"> | undefined {
  return treeOf(spec).statements.find((statement) => statement.kind === "review");
}
