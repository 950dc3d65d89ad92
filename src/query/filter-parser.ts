import { numberFrom } from "../model/values/scalars/numbers.js";
import type { JsonScalar } from "../model/values/types.js";
import { COMPARISONS } from "./compare.js";
import type { QueryCursor } from "./cursor.js";
import type { Found } from "./found.js";
import { asTest, asValue, FUNCTIONS, type Operand } from "./operands.js";
import type { FilterTest, Query, QueryContext } from "./query.js";

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const KEYWORD = /(?:true|false|null)\b/y;
const CALL = /([a-z][a-z\d_]*)\(/y;

/** A query that starts at `$` has the same results for every candidate, so it runs only once. */
function findOnce(query: Query, context: QueryContext): Found[] {
  const results = context.known.get(query) ?? query.findFrom(context.root, context);
  context.known.set(query, results);
  return results;
}

/** Reads the expression after the `?` of a filter, and checks its types on the way. */
export class FilterParser {
  /** `readSegments` reads what follows the `@` or `$` of a query. */
  constructor(
    private readonly cursor: QueryCursor,
    private readonly readSegments: () => Query,
  ) {}

  readTest(): FilterTest {
    return asTest(this.readExpression(), this.cursor);
  }

  private readExpression(): Operand {
    const readAll = (): Operand => this.readChain("&&", () => this.readComparison());
    return this.cursor.nested(() => this.readChain("||", readAll));
  }

  private readChain(operator: "&&" | "||", readPart: () => Operand): Operand {
    const { cursor } = this;
    cursor.skipSpace();
    const first = readPart();
    const parts = [first];
    while (cursor.takeSpaced(operator)) parts.push(readPart());
    if (parts.length === 1) return first;
    const tests = parts.map((part) => asTest(part, cursor));
    const quantifier = operator === "&&" ? "every" : "some";
    return {
      offset: first.offset,
      test: (candidate, context) => tests[quantifier]((test) => test(candidate, context)),
    };
  }

  private readComparison(): Operand {
    const { cursor } = this;
    const offset = cursor.at;
    if (cursor.take("!")) {
      cursor.skipSpace();
      const test = asTest(this.readOperand(), cursor);
      return { offset, test: (candidate, context) => !test(candidate, context) };
    }
    const first = this.readOperand();
    for (const [operator, compare] of Object.entries(COMPARISONS)) {
      if (!cursor.takeSpaced(operator)) continue;
      const left = asValue(first, cursor);
      const right = asValue(this.readOperand(), cursor);
      return { offset, test: (candidate, context) => compare(left(candidate, context), right(candidate, context)) };
    }
    if (cursor.sees("=")) throw cursor.error('Compare with "==", or test a pattern with match() or search()');
    return first;
  }

  private readOperand(): Operand {
    const { cursor } = this;
    const offset = cursor.at;
    if (cursor.take("(")) {
      const test = this.readTest();
      if (!cursor.take(")")) throw cursor.expected('")"');
      return { offset, test };
    }
    if (cursor.sees("@") || cursor.sees("$")) return this.readQuery();
    const name = cursor.match(CALL)?.[1];
    if (name !== undefined) return this.readCall(name, offset);
    const literal = this.readLiteral();
    return { offset, value: () => literal, text: typeof literal === "string" ? literal : undefined };
  }

  private readLiteral(): JsonScalar {
    const { cursor } = this;
    const keyword = cursor.match(KEYWORD);
    if (keyword) return JSON.parse(keyword[0]);
    const number = cursor.match(NUMBER);
    if (number) return numberFrom(number[0]);
    const string = cursor.readString();
    if (string === undefined) throw cursor.expected("@, $, a function, a number or a string in quotes");
    return string;
  }

  private readQuery(): Operand {
    const startsAtRoot = this.cursor.sees("$");
    const offset = this.cursor.at++;
    const query = this.readSegments();
    const results = (candidate: Found, context: QueryContext): Found[] =>
      startsAtRoot ? findOnce(query, context) : query.findFrom(candidate, context);
    return {
      offset,
      results,
      test: (candidate, context) => results(candidate, context).length > 0,
      value: query.isSingular ? (candidate, context) => results(candidate, context)[0]?.value : undefined,
    };
  }

  private readCall(name: string, offset: number): Operand {
    const { cursor } = this;
    const build = Object.hasOwn(FUNCTIONS, name) ? FUNCTIONS[name] : undefined;
    if (!build) throw cursor.error(`The functions are ${Object.keys(FUNCTIONS).join(", ")}; ${name} is none`, offset);
    const args = [this.readExpression()];
    while (cursor.take(",")) args.push(this.readExpression());
    if (!cursor.take(")")) throw cursor.expected('"," or ")"');
    const arity = build.length - 1;
    if (args.length === arity) return { offset, ...build(cursor, ...args) };
    throw cursor.error(`${name} takes ${arity === 1 ? "one argument" : "two arguments"}`, offset);
  }
}
