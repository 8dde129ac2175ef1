/** The two scales of native XCN: 8 decimals inside the EVM, and 18 over JSON-RPC. */
export type NativeUnit = "tinyxcn" | "rpc";

const wordsByName = new Map<string, readonly string[]>();

/** `_minDepositTinyXCN` and `MIN_DEPOSIT_TINYXCN` both give min, deposit, tinyxcn. */
function wordsOf(name: string): readonly string[] {
  const words = wordsByName.get(name) ?? split(name);
  wordsByName.set(name, words);
  return words;
}

function split(name: string): string[] {
  return name
    .replace(/([a-z\d])([A-Z])|([A-Z])(?=[A-Z][a-z])/g, "$1$3 $2")
    .toLowerCase()
    .replace(/tiny[ _]?xcns?/g, " tinyxcn ")
    .split(/[^a-z]+/)
    .filter((word) => word !== "");
}

export function hasWord(name: string, words: readonly string[]): boolean {
  return wordsOf(name).some((word) => words.includes(word));
}

const AMOUNT_WORDS = ["amount", "balance", "value", "price", "fee", "cost", "total"];
const NOT_AMOUNT_WORDS = ["decimals", "factor", "scale", "multiplier", "is", "has", "count", "format"];

/** The unit that a name claims for its value. Of `aPerB` only `a` counts, and a name with both units claims none. */
export function unitOfName(name: string): NativeUnit | undefined {
  // Nearly every name ends here.
  if (!/tiny|rpc/i.test(name)) return undefined;
  const all = wordsOf(name);
  const mentions = (words: readonly string[], unit: string): boolean => words.includes(unit);
  if (all.some((word) => NOT_AMOUNT_WORDS.includes(word))) return undefined;
  const hasBothScales = mentions(all, "tinyxcn") && (mentions(all, "rpc") || mentions(all, "wei"));
  if (hasBothScales) return undefined;

  const qualifier = all.findIndex((word) => word === "per" || word === "from" || word === "for");
  // A suffix names the unit of the whole, as in `pricePerItemTinyxcn`.
  const isSuffixed = qualifier < all.length - 2;
  const words = qualifier === -1 || isSuffixed ? all : all.slice(0, qualifier);
  if (mentions(words, "tinyxcn")) return words[words.indexOf("tinyxcn") + 1] === "to" ? undefined : "tinyxcn";
  // Plenty of things called "rpc" are endpoints, so the word alone is not enough.
  if (words.length > 1 && words.at(-1) === "rpc") return "rpc";
  return mentions(words, "rpc") && words.some((word) => AMOUNT_WORDS.includes(word)) ? "rpc" : undefined;
}

/** Whether a name says that it holds an amount of a token: `tokens`, `tokenAmount`, `usdcBalance`. */
export function namesTokenAmount(name: string): boolean {
  if (hasWord(name, ["per", "price", "rate", "native", "xcn", "tinyxcn"])) return false;
  const isAmount = hasWord(name, ["amount", "balance", "supply"]);
  return hasWord(name, ["tokens"]) || (isAmount && hasWord(name, ["token", "erc", "usdc", "usdt", "dai"]));
}

/** Whether a name says that it holds what something costs, as opposed to a fixed-point ratio. */
export function namesPrice(name: string): boolean {
  const ratios = ["share", "scale", "precision", "decimals", "unit", "denominator", "bps", "percent", "rate", "usd"];
  return hasWord(name, ["price", "prices", "cost", "costs", "flat"]) && !hasWord(name, ratios);
}

/** Whether a name is that of a gas price, as wallets sign one for a Safe, an ERC-4337 account or a relay. */
export function namesGasPrice(name: string): boolean {
  return /^_*(\w*[gG]asPrice|max(Priority)?FeePerGas)_?$/.test(name) && !/^_*(max|min)\w*GasPrice/.test(name);
}

/** Whether a name says that it holds how many tokens a coin buys: `rate`, `tokensPerEth`. */
export function namesRate(name: string): boolean {
  return (
    hasWord(name, ["rate", "per"]) &&
    !namesProportion(name) &&
    !hasWord(name, ["fee", "tax", "interest", "share", "gas"])
  );
}

/** Whether a name says that it holds a proportion, so that a product with it keeps its unit. */
export function namesProportion(name: string): boolean {
  return hasWord(name, ["bps", "bp", "bips", "basis", "percent", "percentage", "pct"]);
}

/** Whether a name explains a 10^10 as something other than the conversion: 100 XCN, or a fixed-point denominator. */
export function namesOtherThanFactor(name: string): boolean {
  const others = ["min", "minimum", "max", "maximum", "cap", "limit", "stake", "reward", "precision", "denominator"];
  return (
    !hasWord(name, ["rpc", "wei"]) && (unitOfName(name) === "tinyxcn" || hasWord(name, [...AMOUNT_WORDS, ...others]))
  );
}
