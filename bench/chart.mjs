const [LEFT, WIDTH, ROW] = [300, 440, 26];
const COLOURS = { met: "#2a7f62", missed: "#c2502e" };

/** A bar for each job's ratio to its baseline, with a tick at its target. */
export function drawChart(results) {
  const scale = WIDTH / Math.ceil(Math.max(...results.flatMap(({ ratio, target }) => [ratio, target])) + 0.4);
  const height = 70 + results.length * ROW;
  const rows = results.map(({ title, ratio, target, baseline, isMet }, index) => {
    const y = 56 + index * ROW;
    const label = `${ratio.toFixed(2)} × ${baseline}${isMet ? "" : " (missed)"}`;
    return [
      `<text x="${LEFT - 10}" y="${y + 13}" text-anchor="end">${title}</text>`,
      `<rect x="${LEFT}" y="${y}" width="${(ratio * scale).toFixed(1)}" height="17" fill="${isMet ? COLOURS.met : COLOURS.missed}"/>`,
      `<path d="M${(LEFT + target * scale).toFixed(1)} ${y - 2}v21" stroke="#111" stroke-width="2"/>`,
      `<text x="${(LEFT + Math.max(ratio, target) * scale + 8).toFixed(1)}" y="${y + 13}">${label}</text>`,
    ].join("");
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="900" height="${height}" font-family="sans-serif" font-size="13">
<title>ordoc's cost as a ratio to each baseline</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="20" y="28" font-size="15" font-weight="bold">ordoc's cost as a ratio to each baseline. Shorter is better; the tick is the target.</text>
${rows.join("\n")}
</svg>
`;
}
