import type { Command } from "../command.js";
import { convert } from "./convert.js";
import { remove } from "./delete.js";
import { diff } from "./diff.js";
import { fmt } from "./fmt.js";
import { get } from "./get.js";
import { move } from "./move.js";
import { patch } from "./patch.js";
import { rename } from "./rename.js";
import { rewrite } from "./rewrite.js";
import { select } from "./select.js";
import { set } from "./set.js";
import { sort } from "./sort.js";
import { validate } from "./validate.js";

export const COMMANDS: Readonly<Record<string, Command>> = {
  get,
  set,
  delete: remove,
  rename,
  move,
  sort,
  fmt,
  convert,
  patch,
  diff,
  validate,
  select,
  rewrite,
};
