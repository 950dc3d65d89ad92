import type { Command, Commands } from "../command.js";
import { commandNamed } from "../help/help-text.js";
import { append } from "./append.js";
import { check } from "./check.js";
import { completionFor } from "./completion.js";
import { convert } from "./convert.js";
import { deleteCommand } from "./delete.js";
import { diff } from "./diff.js";
import { edit } from "./edit.js";
import { fmt } from "./fmt.js";
import { get } from "./get.js";
import { helpFor } from "./help.js";
import { insert } from "./insert.js";
import { merge } from "./merge.js";
import { merge3 } from "./merge3.js";
import { move } from "./move.js";
import { patch } from "./patch.js";
import { rename } from "./rename.js";
import { resolve } from "./resolve.js";
import { rewrite } from "./rewrite.js";
import { select } from "./select.js";
import { set } from "./set.js";
import { sort } from "./sort.js";
import { validate } from "./validate.js";

const COMMANDS: Commands = {
  get,
  set,
  append,
  insert,
  delete: deleteCommand,
  edit,
  rename,
  move,
  sort,
  fmt,
  convert,
  patch,
  merge,
  merge3,
  resolve,
  diff,
  check,
  validate,
  select,
  rewrite,
  help: helpFor(() => COMMANDS),
  completion: completionFor(() => COMMANDS),
};

export const findCommand = (name: string | undefined): Command => commandNamed(name, COMMANDS);
