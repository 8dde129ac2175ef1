import type { z } from "zod";

import { readJsonFile } from "../files/read-json";
import { ConfigError, parseWith } from "../files/read-text";
import {
  type BothSides,
  type BridgedChain,
  CHAIN_TITLES,
  mapChains,
  otherSide,
  type PerChain,
  type SideName,
  SIDES,
} from "./bridged-chains";
import type { ChainParameters } from "./chain-parameters";
import {
  fileFields,
  MAX_BRIDGED_DECIMALS,
  type ParameterFile,
  type SpokeParameterFile,
  toParameters,
} from "./parameter-file";
import { spokeSchema } from "./spoke-parameters";

export { type BothSides, otherSide, type SideName, SIDES } from "./bridged-chains";
export type { ChainParameters, TokenParameters } from "./chain-parameters";
export { MAX_BRIDGED_DECIMALS, MAX_PAYOUT_GAS, MIN_PAYOUT_GAS, type ParameterFile, SYMBOL } from "./parameter-file";

/** A deployment's parameter files as they are written. */
export type ParameterFiles = BothSides<ParameterFile> & { base?: SpokeParameterFile };

/** Refuses two files that do not describe one bridge. `sources` names them in the error. */
function checkPair(parameters: BothSides<ChainParameters>, sources: BothSides<string>): void {
  for (const side of SIDES) {
    const other = otherSide(side);
    for (const { symbol, decimals, isOutboundOpen } of parameters[side].tokens) {
      const counterpart = parameters[other].tokens.find((token) => token.symbol === symbol);
      if (counterpart === undefined) {
        throw new ConfigError(`${sources[other]}: tokens.${symbol}: missing, though ${sources[side]} lists it`);
      }
      if (isOutboundOpen && !counterpart.isInboundOpen) {
        throw new ConfigError(
          `${sources[side]}: tokens.${symbol}.open: nothing may leave, since ${sources[other]} lets nothing in`,
        );
      }
      const bridgedDecimals = Math.min(decimals, MAX_BRIDGED_DECIMALS);
      if (side === "ethereum" && counterpart.name !== undefined && counterpart.decimals !== bridgedDecimals) {
        throw new ConfigError(
          `${sources.goliath}: tokens.${symbol}.decimals: expected ${bridgedDecimals}, since the original has ${decimals}`,
        );
      }
    }
  }
}

function loadParameters(
  sources: PerChain<string>,
  load: <T>(chain: BridgedChain, schema: z.ZodType<T>) => T,
): PerChain<ChainParameters> {
  const loadSide = (side: SideName): ChainParameters =>
    load(
      side,
      fileFields.transform((file, context) => toParameters(side, file, context)),
    );
  const pair = { ethereum: loadSide("ethereum"), goliath: loadSide("goliath") };
  checkPair(pair, sources);
  return sources.base === undefined ? pair : load("base", spokeSchema(pair, "base"));
}

/** Validates the chains' parameters where they are not in files. */
export function parseParameters(files: ParameterFiles): PerChain<ChainParameters> {
  const sourceOf = (chain: BridgedChain): string => `${CHAIN_TITLES[chain]}'s parameters`;
  const sources = mapChains<unknown, string>(files, (_file, chain) => sourceOf(chain));
  return loadParameters(sources, (chain, schema) => parseWith(schema, files[chain], sourceOf(chain)));
}

export function readParameters(paths: PerChain<string>): PerChain<ChainParameters> {
  return loadParameters(paths, (chain, schema) => readJsonFile(paths[chain] as string, schema));
}
