import type { OpenReview } from "./engine.ts";
import type { Reply, WorkerCall } from "./protocol.ts";

export type RemoteEngine = {
  readonly [Name in keyof OpenReview]: (
    ...given: Parameters<OpenReview[Name]>
  ) => Promise<Awaited<ReturnType<OpenReview[Name]>>>;
};

/** The engine, in a worker of its own, so that no run holds up typing. */
export function startEngine(): RemoteEngine {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  const waiting = new Map<number, (reply: Reply) => void>();
  let calls = 0;
  worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
    waiting.get(data.id)?.(data);
    waiting.delete(data.id);
  });
  const failure = "the calculation stopped; reload the page";
  let hasStopped = false;
  worker.addEventListener("error", () => {
    hasStopped = true;
    for (const [id, answer] of waiting) answer({ id, failure });
  });
  const call = (method: string, parameters: unknown[]): Promise<unknown> =>
    new Promise((resolve, reject) => {
      if (hasStopped) throw new Error(failure);
      waiting.set(++calls, (reply) => ("failure" in reply ? reject(new Error(reply.failure)) : resolve(reply.value)));
      worker.postMessage({ id: calls, method, parameters } satisfies WorkerCall);
    });
  const methodOf =
    (_: object, method: string) =>
    (...parameters: unknown[]) =>
      call(method, parameters);
  return new Proxy({}, { get: methodOf }) as RemoteEngine;
}
