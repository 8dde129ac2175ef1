import { readFileSync } from "node:fs";
import { join } from "node:path";

import ts from "typescript";

export const ROOT = join(__dirname, "..", "..");

export interface DocComment {
  text: string;
  /** What follows `@default`. */
  defaultText: string | undefined;
}

function parse(path: string): ts.SourceFile {
  return ts.createSourceFile(path, readFileSync(join(ROOT, path), "utf8"), ts.ScriptTarget.Latest, true);
}

/** The doc comment in `trivia`, as one line with no full stop, which is how a table's cell has it. */
function commentIn(trivia: string): DocComment | undefined {
  const body = /\/\*\*(.*?)\*\//s.exec(trivia)?.[1]?.replace(/\s*\n\s*\*?/g, "");
  const [text, defaultText] = body?.split("@default").map((part) => part.trim().replace(/\.$/, "")) ?? [];
  return text === undefined ? undefined : { text, defaultText };
}

/** Looks up the comments on the properties of a file's object literals. A property with none is an error. */
export function propertyComments(path: string): (name: string) => DocComment {
  const source = parse(path);
  const comments = new Map<string, DocComment>();
  const visit = (node: ts.Node): void => {
    if (ts.isPropertyAssignment(node)) {
      const comment = commentIn(source.text.slice(node.pos, node.getStart()));
      if (comment) comments.set(node.name.getText(), comment);
    }
    node.forEachChild(visit);
  };
  visit(source);
  return (name) => comments.get(name) ?? lacksComment(path, name);
}

/** Each string of a union type, with the comment before it. */
export function unionComments(path: string, typeName: string): [string, string][] {
  const source = parse(path);
  const union = source.statements.filter(ts.isTypeAliasDeclaration).find(({ name }) => name.text === typeName)?.type;
  if (!union || !ts.isUnionTypeNode(union)) throw new Error(`${path} has no union type ${typeName}`);
  return union.types.map((member, index) => {
    const name = JSON.parse(member.getText()) as string;
    const comment = commentIn(source.text.slice(union.types[index - 1]?.end ?? union.pos, member.getStart()));
    return [name, (comment ?? lacksComment(path, name)).text];
  });
}

function lacksComment(path: string, name: string): never {
  throw new Error(`${path}: ${name} needs a doc comment, which becomes its row in docs/reference.md`);
}
