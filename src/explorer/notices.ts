// Health, pauses and halts, in plain words.
import type { ChainHealth, Halt, Overview, TokenBacking } from "../sdk/api-types";
import type { ChainName } from "../sdk/chains";
import { chainTitle, tokenTitle } from "./words";

export type Tone = "good" | "moving" | "warning" | "bad" | "quiet";

/** A state in a few words, and how good it is. */
export interface Label {
  tone: Tone;
  title: string;
}

export interface Notice extends Label {
  text: string;
}

export function payoutsPaused(chain: ChainName): Notice {
  const name = chainTitle(chain);
  const text = `Transfers to ${name} wait, and carry on when the pause is lifted.`;
  return { tone: "warning", title: `Payouts on ${name} are paused`, text };
}

function sendingPaused(chain: ChainName): Notice {
  const name = chainTitle(chain);
  const text = `The bridge on ${name} refuses new transfers, and takes no money for them.`;
  return { tone: "warning", title: `Sending from ${name} is paused`, text };
}

export function halted({ origin, destination, scope, token }: Halt): Notice {
  const what = scope === "lane" ? "Transfers" : `Transfers of ${token === null ? "one token" : tokenTitle(token)}`;
  return {
    tone: "bad",
    title: `${what} from ${chainTitle(origin)} to ${chainTitle(destination)} are halted`,
    text: "The relayer found something on the chains that does not add up. It signs nothing there until its operator has looked.",
  };
}

function unread(chain: ChainName): Notice {
  const text = "Transfers to and from it wait, and new ones may not show here yet.";
  return { tone: "warning", title: `The relayer cannot read ${chainTitle(chain)}`, text };
}

/** What Ethereum lacks of what is owed. */
export function shortfallOf({ balance, owed }: TokenBacking): bigint {
  return balance !== null && BigInt(owed) > BigInt(balance) ? BigInt(owed) - BigInt(balance) : 0n;
}

function unbacked({ symbol }: TokenBacking): Notice {
  const text = "The bridge has less of it on Ethereum than it owes.";
  return { tone: "bad", title: `${tokenTitle(symbol)} is not fully backed`, text };
}

function shortReserves({ symbol, chains }: TokenBacking): Notice[] {
  const short = chains.filter(({ reserve, heldPayouts }) => reserve !== null && BigInt(heldPayouts) > BigInt(reserve));
  return short.map(({ chain }) => ({
    tone: "warning",
    title: `The reserve of ${tokenTitle(symbol)} on ${chainTitle(chain)} is too low`,
    text: "A payout that it cannot cover is held, and paid once the reserve is funded.",
  }));
}

/** The gravest first. */
export function noticesOf({ health, chains, halts, backing }: Overview): Notice[] {
  return [
    ...(backing?.tokens ?? []).filter((token) => shortfallOf(token) > 0n).map(unbacked),
    ...halts.map(halted),
    ...chains.flatMap(({ name, isOutboundPaused, isInboundPaused }) => [
      ...(isOutboundPaused ? [sendingPaused(name)] : []),
      ...(isInboundPaused ? [payoutsPaused(name)] : []),
      ...((health.chains[name] as ChainHealth).connected ? [] : [unread(name)]),
    ]),
    ...(backing?.tokens ?? []).flatMap(shortReserves),
  ];
}

export function headlineOf(overview: Overview): Label {
  const { health, halts, chains } = overview;
  const notices = noticesOf(overview);
  if (halts.length > 0) return { tone: "bad", title: "Some transfers are halted" };
  if (notices[0]?.tone === "bad") return { tone: "bad", title: "A token is not fully backed" };
  const pauses = chains.flatMap(({ isOutboundPaused, isInboundPaused }) => [isOutboundPaused, isInboundPaused]);
  if (pauses.includes(true)) {
    return { tone: "warning", title: `The bridge is ${pauses.includes(false) ? "partly " : ""}paused` };
  }
  if (health.status !== "healthy") return { tone: "warning", title: "The bridge has a problem: transfers may wait" };
  if (notices.length > 0 || health.warnings?.length)
    return { tone: "warning", title: "The bridge is working, but some transfers are slow" };
  return { tone: "good", title: "The bridge is working" };
}
