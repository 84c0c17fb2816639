// The productions NameStartChar and NameChar of XML 1.0, without the colon.
const START =
  'A-Z_a-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c-\\u200d' +
  '\\u2070-\\u218f\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd\\u{10000}-\\u{effff}';
const LATER = `\\u0300-\\u036f${START}\\-.0-9\\xb7\\u203f\\u2040`;

/** A pattern for a name with no prefix. It needs the flag `u`. */
export const LOCAL_NAME = `[${START}][${LATER}]*`;

const WHOLE_LOCAL_NAME = new RegExp(`^${LOCAL_NAME}$`, 'u');
const NOT_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

export function isLocalName(text: string): boolean {
  return WHOLE_LOCAL_NAME.test(text);
}

/** False if the text has a character that no XML can hold. */
export function isXmlText(text: string): boolean {
  return !NOT_XML.test(text);
}
