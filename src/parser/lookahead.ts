// Chevrotain prepares every choice in the grammar before it parses anything. A spec meets only some of them.

import { type ILookaheadStrategy, type IOrAlt, LLkLookaheadStrategy } from "chevrotain";
import { once } from "../core/once.ts";

type OptionsOf<Method extends "buildLookaheadForAlternation" | "buildLookaheadForOptional"> = Parameters<
  ILookaheadStrategy[Method]
>[0];

/** Prepares each choice when the parser first comes to it. */
export class LookaheadOnDemand extends LLkLookaheadStrategy {
  override buildLookaheadForAlternation(
    options: OptionsOf<"buildLookaheadForAlternation">,
  ): (alternatives?: IOrAlt<unknown>[]) => number | undefined {
    const built = once(() => super.buildLookaheadForAlternation(options));
    return function (this: unknown, alternatives) {
      return built().call(this, alternatives);
    };
  }

  override buildLookaheadForOptional(options: OptionsOf<"buildLookaheadForOptional">): () => boolean {
    const built = once(() => super.buildLookaheadForOptional(options));
    return function (this: unknown) {
      return built().call(this);
    };
  }
}
