const TOKEN = /<(\/?)dict>|<key>([^<]*)<\/key>\s*<(?:integer|data)>([^<]*)</g;

/** Finds the report descriptor of one registry entry in the XML that `ioreg -a` prints. */
export function descriptorInPlist(plist: string, entryId: string): Uint8Array | undefined {
  const dictionaries: Map<string, string>[] = [];
  for (const [, slash, key, value] of plist.matchAll(TOKEN)) {
    if (key !== undefined) {
      dictionaries.at(-1)?.set(key, value.trim());
    } else if (slash === '') {
      dictionaries.push(new Map());
    } else {
      const entry = dictionaries.pop();
      if (entry?.get('IORegistryEntryID') === entryId) {
        return Buffer.from(entry.get('ReportDescriptor') ?? '', 'base64');
      }
    }
  }
  return undefined;
}
