// Where a review's original files come from: the bundled examples, the user's folder, or nowhere.

import type { Conflict, Folder, OtherFolderStatus, Saved, Saving } from "../../src/cli/playground/protocol.ts";
import { folderOf } from "../../src/core/files.ts";
import { toBase64 } from "./base64.ts";
import type { Snapshot } from "./snapshot.ts";

export interface Stored {
  readonly bytes: Uint8Array;
  readonly version?: string;
}

export interface Unsaved {
  readonly path: string;
  readonly bytes: Uint8Array;
  readonly basis?: string;
}

/** Where a review's files are when nobody has changed them. */
export interface Home {
  readonly kind: Snapshot["home"];
  /** The file; or nothing, if there is no such file; or a text that says why it cannot be read. */
  read(path: string): Promise<Stored | string | undefined>;
  /** The files that go with a spec, for when its errors hide which ones it reads. */
  filesOf(spec: string): readonly string[];
  /** The paths among which a pattern of reviews is matched. */
  readonly listing: readonly string[];
  /** Where to have records added up. */
  readonly recordsAddress?: string;
  save?(changes: readonly Unsaved[]): Promise<Saved | Conflict>;
}

/** What the build found under specs/ and templates/. */
export interface Bundled {
  readonly reviews: readonly { readonly spec: string; readonly title: string; readonly isTemplate: boolean }[];
  readonly files: readonly string[];
}

/** `rate playground` has been started again at this address, with some other spec or with none. */
export class OtherReviewServed extends Error {
  constructor() {
    super(
      "another review is being served at this address now. Your changes here are kept as a draft. " +
        "To save them, start `rate playground` on this review again",
    );
  }
}

export const NO_HOME: Home = { kind: "none", read: async () => undefined, filesOf: () => [], listing: [] };

export function bundledHome({ files }: Bundled): Home {
  return {
    kind: "bundled",
    listing: files,
    async read(path) {
      if (!files.includes(path)) return undefined;
      const response = await request(`bundled/${path.split("/").map(encodeURIComponent).join("/")}`);
      if (!response.ok) throw new Error(`${path} could not be loaded`);
      return storedIn(response);
    },
    filesOf(spec) {
      const folder = spec.startsWith("templates/") ? folderOf(spec) : spec.replace(/\.rate$/, "/");
      return files.filter((path) => path.startsWith(folder) && /\.(rate|csv)$/.test(path));
    },
  };
}

export function folderHome({ id, files }: Folder): Home {
  const ask = async (route: string, query: Record<string, string>, body?: unknown): Promise<Response> => {
    const address = `${route}?${new URLSearchParams({ ...query, folder: id })}`;
    const response = await request(address, body === undefined ? undefined : posting(body));
    if (response.status === (410 satisfies OtherFolderStatus)) throw new OtherReviewServed();
    return response;
  };
  return {
    kind: "folder",
    async read(path) {
      const response = await ask("file", { path });
      if (response.status === 404) return undefined;
      return response.ok ? storedIn(response) : response.text();
    },
    filesOf: () => files,
    listing: files,
    recordsAddress: new URL(`records?${new URLSearchParams({ folder: id })}`, location.href).href,
    async save(changes) {
      const encoded = changes.map(({ path, bytes, basis }) => ({ path, base64: toBase64(bytes), basis }));
      const response = await ask("save", {}, { folder: id, files: encoded } satisfies Saving);
      if (!response.ok && response.status !== 409) throw new Error(await response.text());
      return response.json();
    },
  };
}

export async function readCatalogue(): Promise<Bundled> {
  return (await request("bundled/catalogue.json")).json();
}

/** The spec that `rate playground` was given. A static site has none. */
export async function readFolder(): Promise<Folder | undefined> {
  return (await (await request("folder.json")).json()) ?? undefined;
}

function request(url: string, options?: RequestInit): Promise<Response> {
  return fetch(url, options).catch(() => {
    throw new Error("the server that this page came from is not answering");
  });
}

async function storedIn(response: Response): Promise<Stored> {
  const version = response.headers.get("ETag")?.replaceAll('"', "");
  return { bytes: new Uint8Array(await response.arrayBuffer()), version };
}

export function posting(body: unknown): RequestInit {
  return { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
}
