import type { Problem } from "../finding";
import type { Comment } from "../source";
import type { SolidityFile } from "./program";

function anyOf(...patterns: RegExp[]): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join("|"), "i");
}

const NATIVE_VALUE = /msg\.value|address\(this\)\.balance/i;
const EIGHTEEN_DECIMALS = anyOf(
  /\b(18|eighteen)[\s-]*(decimal|dec\b|dp\b|digit)/,
  /\bdecimals?\W+(is |of )?18\b/,
  /\b(wei|1e18|10\s*(\^|\*\*)\s*18)\b/,
);
/** Signs that a sentence is no such claim. */
const INNOCENT = anyOf(
  // It knows of the other scale,
  /tiny[\s_]?xcn|\brpc\b|\b(8|eight)[\s-]*(decimal|dec\b|dp\b)|\b(is|has|uses) 8\b/,
  /\b(1e|10\s*(\^|\*\*)\s*)(8|10)\b/,
  // denies the claim, or makes it of Ethereum only,
  /(\b(not|never|unlike|instead)|n't)\b[^,;]{0,30}(18|eighteen|wei)/,
  /(?<!\b(as|like) )\bon ethereum\b/,
  // describes a conversion,
  /\b(convert|scale|normali[sz]e)\w*\b.*\b(to|into) (an? )?(18|eighteen|wei)|\b(in one|per) unit\b/,
  // or is code, or meant for this lint.
  /\/\s*(1e18|10\s*(\^|\*\*)\s*18)|\);\s*$|xcn-lint-/,
);
const OF_A_TOKEN = /\b(tokens?|erc-?20|shares?|rate)\b/i;
/** A clause that starts like this has no subject of its own, and goes on about the one before. */
const CONTINUES = /^\W*(\d|(an?|it|which|in|with|is|has|uses|i\.e|wei|eighteen|\w+ed)\b)/i;

const MESSAGE =
  "This comment gives native value 18 decimals, but inside the EVM it is tinyxcn, with 8. " +
  'Write "tinyxcn (8 decimals)", and check the code that relied on it.';

/** Joins the `//` comments of consecutive lines, so that a sentence can run over them. */
function paragraphs(comments: readonly Comment[], lines: readonly string[]): Comment[] {
  const standsAlone = ({ line }: Comment): boolean => lines[line - 1]?.trimStart().startsWith("//") === true;
  const joined: Comment[] = [];
  for (const comment of comments) {
    const last = joined.at(-1);
    if (last?.endLine === comment.line - 1 && standsAlone(last) && standsAlone(comment)) {
      joined[joined.length - 1] = { ...last, text: `${last.text}\n${comment.text}`, endLine: comment.endLine };
    } else {
      joined.push(comment);
    }
  }
  return joined;
}

/** Sentences end at a full stop, and at a line that starts a NatSpec tag or a list item. */
function sentences({ text, line }: Comment): { text: string; line: number }[] {
  const bare = text.replace(/^[ \t]*[/*]+/gm, "");
  let next = line;
  return bare.split(/(?<=[.!?])(?=\s)|(?=\n\s*(?:@|- |\n))/).map((sentence) => {
    const start = next;
    next += sentence.split("\n").length - 1;
    return { text: sentence, line: start };
  });
}

/** Finds comments that give `msg.value` 18 decimals: by naming it, or by trailing a line that uses it. */
export function checkComments({ path, text, comments }: SolidityFile): Problem[] {
  const lines = text.split("\n");
  return paragraphs(comments, lines).flatMap((paragraph) => {
    const [code = ""] = (lines[paragraph.line - 1] ?? "").split(/\/[/*]/);
    const trailsNativeValue = NATIVE_VALUE.test(code) && !/[*/]/.test(code) && !OF_A_TOKEN.test(code);

    return sentences(paragraph).flatMap((sentence): Problem[] => {
      if (INNOCENT.test(sentence.text.replace(/\s+/g, " "))) return [];
      const namesIt = NATIVE_VALUE.test(sentence.text);
      const isClaim = (clause: string): boolean =>
        EIGHTEEN_DECIMALS.test(clause) &&
        !OF_A_TOKEN.test(clause) &&
        (!namesIt || NATIVE_VALUE.test(clause) || CONTINUES.test(clause));
      const clauses = sentence.text.split(/[,;]|\b(?:and|but|while|so|like)\b/);
      if (!(namesIt || trailsNativeValue) || !clauses.some(isClaim)) return [];

      const before = sentence.text.slice(0, sentence.text.search(namesIt ? NATIVE_VALUE : EIGHTEEN_DECIMALS));
      const line = sentence.line + before.split("\n").length - 1;
      return [{ path, line, rule: "comment-decimals", message: MESSAGE }];
    });
  });
}
