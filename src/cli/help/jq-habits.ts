/** What users of jq and yq type into a path, which ordoc would take for part of a key. */

export const PIPE_ADVICE =
  "ordoc has no pipes as jq has; write one path, as in items[name=a].value, or use get --keys or --length";

/** Whether a key looks like a pipe of jq, as in `a | b` and `a|.b`. A key such as `a|b` does not. */
export const holdsPipe = (name: string): boolean => /\s\||\|(?:\s|$)/.test(name);

export const OPERATOR_ADVICE = "ordoc has no operators as jq has; write set PATH VALUE or append PATH VALUE";

/** Whether a key looks like an assignment of jq, as in `a|=`, `a += ` and `a = 1`. `a=b`, `+=` and `YQ==` do not. */
export const holdsOperator = (name: string): boolean => /\w\s*(?:[|+*/-]|\/\/)=|\w\s+=(?:\s|$)/.test(name);
