const [LEFT, WIDTH, ROW, TOP] = [310, 420, 26, 56];
const COLOURS = { cheaper: "#2a7f62", dearer: "#c2502e" };

/** A bar for each job's ratio to its baseline, with a line at 1. */
export function drawChart(results) {
  const scale = WIDTH / Math.ceil(Math.max(1, ...results.map(({ ratio }) => ratio)));
  const height = TOP + 14 + results.length * ROW;
  const rows = results.map(({ title, ratio, baseline }, index) => {
    const y = TOP + index * ROW;
    const colour = ratio <= 1 ? COLOURS.cheaper : COLOURS.dearer;
    return [
      `<text x="${LEFT - 10}" y="${y + 13}" text-anchor="end">${title}</text>`,
      `<rect x="${LEFT}" y="${y}" width="${(ratio * scale).toFixed(1)}" height="17" fill="${colour}"/>`,
      `<text x="${(LEFT + Math.max(ratio, 1) * scale + 8).toFixed(1)}" y="${y + 13}">${ratio.toFixed(2)} × ${baseline}</text>`,
    ].join("");
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="900" height="${height}" font-family="sans-serif" font-size="13">
<title>ordoc's cost as a ratio to each baseline</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="20" y="28" font-size="15" font-weight="bold">ordoc's cost as a ratio to each baseline. Shorter is better; the line is the baseline.</text>
${rows.join("\n")}
<path d="M${(LEFT + scale).toFixed(1)} ${TOP - 6}v${results.length * ROW + 3}" stroke="#111"/>
</svg>
`;
}
