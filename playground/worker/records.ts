// Records are too many for a browser. The server of the user's own folder adds them up, if there is one.

import type { OtherFolderStatus, Scanning, ScanReply } from "../../src/cli/playground/protocol.ts";
import type { Problem } from "../../src/core/problem.ts";
import { listed } from "../../src/core/wording.ts";
import type { Program, Table } from "../../src/interpreter/program.ts";
import type { Outcome } from "../../src/review/evaluation.ts";
import type { RecordJob } from "../../src/review/records/job.ts";
import { toBase64 } from "../project/base64.ts";
import { OtherReviewServed, posting } from "../project/homes.ts";
import type { Contents } from "./protocol.ts";

export const NOT_PLAIN_TEXT = /\*|\.(gz|parquet)$/i;

/** Has the server at `address` scan the records. The page works through any that it has changed and not saved. */
export async function runOnServer(
  address: string,
  job: RecordJob,
  contents: ReadonlyMap<string, Contents>,
): Promise<Outcome> {
  const { program, runFiles } = job;
  const paths = recordTables(program).flatMap(({ file }) => file.paths);
  const needed = [...runFiles.sought, ...program.tables.flatMap(({ file }) => file.paths)];
  // The page has yet to fetch some files, and runs again once it has.
  if (needed.some((path) => !contents.has(path))) return { problems: [] };
  // A spec that is only being tried out is among the inputs, and not yet among the contents.
  const files = [...new Map<string, unknown>([...contents, ...runFiles.read])].flatMap(([path, bytes]) =>
    bytes instanceof Uint8Array && !paths.includes(path) ? { path, base64: toBase64(bytes) } : [],
  );
  const comparable = paths.filter((path) => !path.includes("*") && typeof contents.get(path) !== "string");
  const records = await Promise.all(
    comparable.map(async (path) => ({ path, version: await versionOf(contents.get(path) as Uint8Array | undefined) })),
  );
  const scanned = await ask(address, {
    spec: program.sources[0].name,
    files,
    records,
    memorandum: !program.omitsProse,
  });
  if (typeof scanned === "string") return { problems: [{ severity: "error", code: "missing-file", message: scanned }] };
  if (scanned.kind === "declined") return (await job.begin()).finish();

  for (const [path, hash] of Object.entries(scanned.hashes)) {
    if (!comparable.includes(path)) runFiles.note(path, async () => hash);
  }
  for (const path of comparable) if (contents.get(path)) runFiles.open([path]);
  const { finishFromTotals } = await import("../../src/review/records/packed-totals.ts");
  return finishFromTotals(job, scanned.totals);
}

/** Gives the reason, if the server will not scan them. */
async function ask(address: string, request: Scanning): Promise<ScanReply | string> {
  const response = await fetch(address, posting(request)).catch(() => undefined);
  if (!response) return "the records cannot be read, as the server that this page came from is not answering";
  if (response.status === (410 satisfies OtherFolderStatus)) return new OtherReviewServed().message;
  return response.ok ? response.json() : response.text();
}

async function versionOf(bytes: Uint8Array | undefined): Promise<string | null> {
  if (!bytes) return null;
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes as BufferSource));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

function recordTables({ tables }: Program): Table[] {
  return tables.filter(({ layout }) => layout === "records");
}

/** A problem that comes only of reading records without a database says so, and says where to run them. */
export function withRecordsAdvice(problem: Problem, program: Program, isServed: boolean): Problem {
  const tables = recordTables(program);
  const { code, place, severity } = problem;
  if (tables.length === 0 || severity !== "error") return problem;
  const hint = isServed
    ? "save any records that you have changed here, and the server will read them; or use `rate run`"
    : "use `rate run`; or start `rate playground` with this spec's name, and it will read them on your computer";
  const odd = tables.find(
    ({ file }) => file.paths.some((path) => NOT_PLAIN_TEXT.test(path)) && isAt(problem, file.span),
  );
  const isOfRecords = tables.some(({ file }) => place && file.paths.includes(place.file));
  if (!isServed && ((code === "missing-file" && odd) || (code === "unreadable-file" && isOfRecords))) {
    const name = odd ? listed(odd.file.paths, "or") : place?.file;
    return { ...problem, message: `a browser reads records only from one plain CSV file, and not from ${name}`, hint };
  }
  if (code !== "limit" && !(code === "too-large" && isOfRecords)) return problem;
  if (isServed) return { ...problem, hint };
  return { ...problem, message: `these records are more than a browser can work through: ${problem.message}`, hint };
}

function isAt({ place }: Problem, { source, start }: Table["span"]): boolean {
  return place?.file === source.name && place.line === source.position(start).line;
}
