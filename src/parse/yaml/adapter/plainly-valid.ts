/**
 * Recognises everyday YAML that cannot be invalid, so that `yaml`'s composer, which is the judge of everything else,
 * need not run. When in doubt the answer is no. Scalars are checked where they are decoded.
 */
import type { CST } from "yaml";

type Tokens = readonly CST.Token[];

const MAX_KEY_LENGTH = 1000;

export function isPlainlyValid(document: CST.Document, text: string): boolean {
  const isTrivia = (token: CST.Token): boolean =>
    token.type === "newline" ||
    (token.type === "space" && !token.source.includes("\t")) ||
    (token.type === "comment" && (token.offset === 0 || " \n".includes(text.charAt(token.offset - 1))));

  const allTrivia = (tokens: Tokens | undefined): boolean => tokens === undefined || tokens.every(isTrivia);

  /** Whether the tokens are trivia around exactly one `indicator`. */
  const triviaAround = (tokens: Tokens, indicator: CST.Token["type"]): boolean => {
    let count = 0;
    for (const token of tokens) if (token.type === indicator ? count++ > 0 : !isTrivia(token)) return false;
    return count === 1;
  };

  const isBlock = (token: CST.Token | undefined): boolean => token?.type === "block-map" || token?.type === "block-seq";

  const endsLine = (tokens: Tokens, indicator: CST.Token["type"]): boolean =>
    tokens.slice(tokens.findIndex((token) => token.type === indicator)).some((token) => token.type === "newline");

  const isPair = ({ key, sep, value }: CST.CollectionItem): boolean =>
    key?.type.endsWith("scalar") === true &&
    key.type !== "block-scalar" &&
    "source" in key &&
    key.source.length < MAX_KEY_LENGTH &&
    !key.source.includes("\n") &&
    isNode(key) &&
    sep?.[0]?.type === "map-value-ind" &&
    triviaAround(sep, "map-value-ind") &&
    (!isBlock(value) || endsLine(sep, "map-value-ind")) &&
    isNode(value);

  const isCommentsOnly = (item: CST.CollectionItem, index: number, items: readonly unknown[]): boolean =>
    index === items.length - 1 && !item.key && !item.sep && !item.value && allTrivia(item.start);

  const isFlowItem = (item: CST.CollectionItem, index: number, isMap: boolean): boolean =>
    (index === 0 ? allTrivia(item.start) : triviaAround(item.start, "comma")) &&
    item.value !== undefined &&
    !isBlock(item.value) &&
    (isMap ? isPair(item) : !item.key && !item.sep && isNode(item.value));

  function isNode(token: CST.Token | undefined): boolean {
    switch (token?.type) {
      case undefined:
        return true;
      case "scalar":
      case "single-quoted-scalar":
      case "double-quoted-scalar":
        return allTrivia(token.end);
      case "block-scalar":
        return allTrivia(token.props.slice(1));
      case "block-map":
        return (token.items as CST.CollectionItem[]).every(
          (item, index, items) =>
            (allTrivia(item.start) && isPair(item) && (item.key as CST.FlowScalar).indent === token.indent) ||
            isCommentsOnly(item, index, items),
        );
      case "block-seq":
        return token.items.every(
          (item, index, items) =>
            (triviaAround(item.start, "seq-item-ind") && isNode(item.value)) || isCommentsOnly(item, index, items),
        );
      case "flow-collection": {
        const isMap = token.start.source === "{";
        const isClosed = token.end[0]?.source === (isMap ? "}" : "]") && allTrivia(token.end.slice(1));
        return isClosed && token.items.every((item, index) => isFlowItem(item, index, isMap));
      }
      default:
        return false;
    }
  }

  const { start, value, end } = document;
  const startsWell = allTrivia(start) || (triviaAround(start, "doc-start") && endsLine(start, "doc-start"));
  return startsWell && allTrivia(end) && isNode(value);
}
