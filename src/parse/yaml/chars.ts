/** The code units that YAML's syntax is made of. */
export const enum Char {
  /** What the scanner finds after the text. */
  End = 0x00,
  Tab = 0x09,
  LineFeed = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  Bang = 0x21,
  DoubleQuote = 0x22,
  Hash = 0x23,
  Percent = 0x25,
  Ampersand = 0x26,
  SingleQuote = 0x27,
  Star = 0x2a,
  Plus = 0x2b,
  Comma = 0x2c,
  Dash = 0x2d,
  Dot = 0x2e,
  Nine = 0x39,
  Colon = 0x3a,
  Greater = 0x3e,
  Question = 0x3f,
  At = 0x40,
  OpenBracket = 0x5b,
  Backslash = 0x5c,
  CloseBracket = 0x5d,
  Backtick = 0x60,
  OpenBrace = 0x7b,
  Pipe = 0x7c,
  CloseBrace = 0x7d,
  ByteOrderMark = 0xfeff,
}

export const isSpaceOrTab = (code: number): boolean => code === Char.Space || code === Char.Tab;

export const endsLine = (code: number): boolean => code === Char.LineFeed || code === Char.Return || code === Char.End;

export const isBlankCode = (code: number): boolean => code <= Char.Space && (isSpaceOrTab(code) || endsLine(code));

export const isOpener = (code: number): boolean => code === Char.OpenBracket || code === Char.OpenBrace;

export const isCloser = (code: number): boolean => code === Char.CloseBracket || code === Char.CloseBrace;

export const isFlowIndicator = (code: number): boolean => code === Char.Comma || isOpener(code) || isCloser(code);
