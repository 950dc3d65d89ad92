/** Two ways to count the columns of a text without line breaks. */

export const lengthWithTabs = (text: string): number => text.replaceAll("\t", "    ").length;

/** Both ways give such a text its length. */
export const isPrintableAscii = (text: string): boolean => !/[^ -~]/.test(text);

/** Unicode classes are slow to compile, so that waits for a text that needs them. */
let classes: { wide: RegExp; invisible: RegExp } | undefined;

function compileClasses(): NonNullable<typeof classes> {
  const picture =
    "(?:[\\p{Emoji_Presentation}\\p{Emoji_Modifier_Base}]\\p{Emoji_Modifier}?\ufe0f?|\\p{Emoji}\ufe0f\u20e3?)";
  const emoji = `\\p{Regional_Indicator}{2}|${picture}(?:\u200d${picture})*`;
  const eastAsian =
    "[\u1100-\u115f\u2329\u232a\u2e80-\u3029\u302e-\u303e\u3041-\u3096\u309b-\u3247\u3250-\ua4cf\ua960-\ua97f\uac00-\ud7a3" +
    "\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{16fe0}-\u{1b2ff}\u{1f200}-\u{1f265}\u{20000}-\u{3ffff}]";
  return { wide: new RegExp(`${emoji}|${eastAsian}`, "gu"), invisible: /[\p{Cc}\p{Mn}\p{Me}]/gu };
}

/** As a terminal shows it: emoji and East Asian characters take two columns, as does a tab, and accents none. */
export function displayWidth(text: string): number {
  if (isPrintableAscii(text)) return text.length;
  classes ??= compileClasses();
  return [...text.replace(classes.wide, "..").replaceAll("\t", "..").replace(classes.invisible, "")].length;
}
