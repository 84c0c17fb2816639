/** XFLAIM's codes, as BCP 47 tags. US and LA, "another Asian language", have the default order. */
const XFLAIM_CODES = new Map(
  (
    'US: LA: AF:af AR:ar CA:ca HR:hr CZ:cs DK:da NL:nl OZ:en-AU CE:en-CA UK:en-GB FA:fa SU:fi ' +
    'CF:fr-CA FR:fr GA:gl DE:de SD:de-CH GR:el HE:he HU:hu IS:is IT:it NO:nb PL:pl BR:pt-BR ' +
    'PO:pt RU:ru SL:sk ES:es SV:sv YK:uk UR:ur TK:tr JP:ja KO:ko CT:zh-Hant CS:zh-Hans'
  )
    .split(' ')
    .map((pair) => pair.split(':') as [string, string]),
);

/** Gives `undefined` for the default order. Several codes in capitals are other tags in lower case. */
export function languageTag(language: string | undefined): string | undefined {
  if (language === undefined || language === 'us') {
    return undefined;
  }
  return (XFLAIM_CODES.get(language) ?? language) || undefined;
}

export function isLanguage(language: unknown): boolean {
  if (typeof language !== 'string' || language === '') {
    return false;
  }
  const tag = languageTag(language);
  try {
    return tag === undefined || Intl.Collator.supportedLocalesOf(tag).length > 0;
  } catch {
    return false;
  }
}
