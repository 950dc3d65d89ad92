import { format } from "ordoc";
import * as prettier from "prettier";
import { raceChecked } from "./measure.mjs";

async function raceFormatters(text, name) {
  const jobs = {
    ordoc: () => format(text, { format: name, style: "prettier" }),
    prettier: () => prettier.format(text, { parser: name }),
  };
  return raceChecked(jobs, await jobs.prettier());
}

export const formatBenchmarks = ({ json, yaml }) =>
  Object.entries({ json, yaml }).map(([name, files]) => ({
    title: `Format: ${name.toUpperCase()} in the prettier style`,
    baseline: "prettier",
    files,
    measure: ({ text }) => raceFormatters(text, name),
  }));
